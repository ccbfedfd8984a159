// What TX and TV send, and how RV judges what arrives.
import { allocateBytes, viewOf } from '../../../src-shared/base/bytes.ts';

const FILLER = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';

export interface TestMessage {
  /** From 1. */
  number: number;
  total: number;
  application: number;
  length: number;
}

/** `000001 0000 ABCD…`: its number, the application's number and a filler, cut to the length. */
export function plainMessage({ number, application, length }: TestMessage): Uint8Array {
  const header = `${String(number).padStart(6, '0')} ${String(application).padStart(4, '0')} `;
  return new TextEncoder().encode(header.padEnd(length, FILLER).slice(0, length));
}

const FIELD_BYTES = 10;
export const SHORTEST_CHECKED_BYTES = FIELD_BYTES + 2;

const nextState = (state: number): number => (Math.imul(state, 0x2c9277b5) + 1) | 0;

/** The number, total and application, then a pattern that depends on those and on the length. */
export function checkedMessage({ number, total, application, length }: TestMessage): Uint8Array {
  const bytes = allocateBytes(length);
  const view = viewOf(bytes);
  view.setUint32(0, number);
  view.setUint32(4, total);
  view.setUint16(8, application);
  let state = length;
  for (let i = 0; i < FIELD_BYTES; i++) state = Math.imul(state ^ bytes[i]!, 0x01000193);
  let at = FIELD_BYTES;
  // The generator's low bits repeat soon, so its high ones are mixed in.
  for (; at + 4 <= length; at += 4) view.setInt32(at, (state = nextState(state)) ^ (state >>> 16));
  for (; at < length; at++) bytes[at] = (state = nextState(state)) >>> 24;
  return bytes;
}

function readChecked(bytes: Uint8Array): TestMessage | undefined {
  const { length } = bytes;
  if (length < SHORTEST_CHECKED_BYTES) return undefined;
  const view = viewOf(bytes);
  const message = { number: view.getUint32(0), total: view.getUint32(4), application: view.getUint16(8), length };
  return Buffer.compare(bytes, checkedMessage(message)) === 0 ? message : undefined;
}

export interface Trouble {
  kind: 'lost' | 'repeated' | 'corrupt';
  count: number;
  text: string;
}

/** Follows the runs of TV messages that arrive on one terminal. */
export class RunChecker {
  /** The newest of each application. */
  private readonly newest = new Map<number, TestMessage>();
  /** Each of these took the place of a message, which is therefore not lost as well. */
  private corruptSinceGood = 0;

  /** How many the runs that have begun still lack at their ends. */
  get awaited(): number {
    const lacking = [...this.newest.values()].reduce((sum, { number, total }) => sum + total - number, 0);
    return Math.max(0, lacking - this.corruptSinceGood);
  }

  check(bytes: Uint8Array): Trouble | undefined {
    const message = readChecked(bytes);
    if (!message) {
      this.corruptSinceGood++;
      return { kind: 'corrupt', count: 1, text: `a message of ${bytes.length} bytes is corrupt, or is not from TV` };
    }
    const { number, total, application } = message;
    const newest = this.newest.get(application);
    const isNewRun = newest?.total !== total || (number === 1 && (newest.number > 1 || total === 1));
    const expected = isNewRun ? 1 : newest.number + 1;
    if (number < expected) return { kind: 'repeated', count: 1, text: `message ${number} came again or out of order` };
    const count = number - expected - this.corruptSinceGood;
    this.newest.set(application, message);
    this.corruptSinceGood = 0;
    return count > 0 ? { kind: 'lost', count, text: `${count} lost before message ${number}` } : undefined;
  }
}
