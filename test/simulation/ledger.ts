// Follows every message from its send to its delivery and completion.
import { PRIORITIES } from '../../src-main/link/contract.ts';
import { ALL_STATIONS_ADDRESS } from '../../src-shared/frame/record.ts';
import { Violation } from './violation.ts';

/** A message starts with its id. */
const ID_BYTES = 3;

const idOf = (data, at = 0) => (data[at] << 16) | (data[at + 1] << 8) | data[at + 2];

export class Ledger {
  /** By id. */
  messages = [];
  /** How many have had no completion. */
  open = 0;
  /** By sender, address and priority: the message sent last. */
  #latest = new Map();
  /** By receiving port: the last broadcast that it got at each priority. */
  #latestBroadcast = new Map();

  add(sender, address, length, priority) {
    const id = this.messages.length;
    const data = new Uint8Array(Math.max(ID_BYTES, length)).fill(id);
    data[0] = id >> 16;
    data[1] = id >> 8;
    const flow = (address * 2 + (sender.role === 'primary' ? 1 : 0)) * 4 + PRIORITIES.indexOf(priority);
    const previous = this.#latest.get(flow);
    const message = { id, data, priority, sender, address, previous, status: undefined, sent: false, delivered: false };
    this.#latest.set(flow, message);
    this.messages.push(message);
    this.open++;
    return message;
  }

  /** A broadcast frame has left the primary. */
  broadcastLeft(bytes) {
    this.messages[idOf(bytes, 2)].sent = true;
  }

  received(port, { address, data }) {
    const message = this.messages[idOf(data)];
    if (message?.address !== address || message.sender.role === port.role || Buffer.compare(data, message.data) !== 0) {
      throw new Violation('once-in-order', address, `the ${port.role} received data that was never sent to it`);
    }
    if (address === ALL_STATIONS_ADDRESS) return this.#receivedBroadcast(port, message);
    const fail = (what) => {
      throw new Violation('once-in-order', address, `message ${message.id} reached the ${port.role} ${what}`);
    };
    if (message.delivered) fail('twice');
    message.delivered = true;
    for (let earlier = message.previous; earlier && !earlier.delivered; earlier = earlier.previous) {
      // Only a message whose sender has been told of its failure may be missing, and it must then stay so.
      if (earlier.status === undefined) fail(`before message ${earlier.id}`);
      earlier.overtaken = true;
    }
    if (message.overtaken) fail('after a later one');
  }

  completed({ address, id, status }) {
    const message = this.messages[id];
    if (message.status !== undefined) {
      throw new Violation('one-completion', address, `message ${id} got ${message.status} and then ${status}`);
    }
    const isBroadcast = address === ALL_STATIONS_ADDRESS;
    if (status === 'IO_OK' && !(isBroadcast ? message.sent : message.delivered)) {
      const fate = isBroadcast ? 'sent' : 'delivered';
      throw new Violation('ok-means-delivered', address, `message ${id} got IO_OK but has not been ${fate}`);
    }
    message.status = status;
    this.open--;
  }

  /** A program that is killed hears no more of its messages. */
  restarted(port) {
    for (const { id, sender, status } of this.messages) {
      if (sender === port && status === undefined) this.completed({ id, status: 'restart' });
    }
  }

  #receivedBroadcast(port, { id, priority, address }) {
    const latest = this.#latestBroadcast.get(port) ?? {};
    if (id <= latest[priority]) throw new Violation('once-in-order', address, `broadcast ${id} came out of order`);
    latest[priority] = id;
    this.#latestBroadcast.set(port, latest);
  }
}
