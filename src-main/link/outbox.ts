import type { StatusName } from '../../src-shared/status/codes.ts';
import { PRIORITIES, type OutgoingMessage } from './contract.ts';
import { Fifo } from './fifo.ts';

export type Complete = (message: OutgoingMessage, status: StatusName) => void;

/** A station's messages that have never been sent, by priority and then in order. */
export class Outbox {
  length = 0;
  private readonly queues = PRIORITIES.map(() => new Fifo<OutgoingMessage>());

  constructor(private readonly complete: Complete) {}

  add(message: OutgoingMessage): void {
    this.queues[PRIORITIES.indexOf(message.priority)]!.push(message);
    this.length++;
  }

  /** Only while `length` is above 0. */
  take(): OutgoingMessage {
    this.length--;
    return this.queues.find((queue) => queue.length > 0)!.shift()!;
  }

  fail(status: StatusName): void {
    while (this.length > 0) this.complete(this.take(), status);
  }
}
