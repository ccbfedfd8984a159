import { sequenceDistance } from '../../src-shared/frame/control.ts';
import type { Modulo } from '../../src-shared/frame/record.ts';
import type { StatusName } from '../../src-shared/status/codes.ts';
import type { OutgoingMessage } from './contract.ts';
import type { Complete, Outbox } from './outbox.ts';

/**
 * The messages that have a sequence number and no acknowledgment, from one mode setting to the next.
 * A number stays with its message until the peer has said what became of it, so IO_OK cannot go to the wrong one.
 */
export class SendWindow {
  /** Times in a row that sending went back to the same frame. */
  retries = 0;
  private readonly numbered: OutgoingMessage[] = [];
  /** The number of the first of them. */
  private oldest = 0;
  /** How many of them, from the first: are behind V(S), went out by our last P or F, have had their completion. */
  private cursor = 0;
  private checkpoint = 0;
  private completed = 0;
  /** Numbers whose messages were withdrawn, and that the peer may still acknowledge. */
  private withdrawn = 0;

  constructor(
    private readonly modulo: Modulo,
    readonly size: number,
    private readonly outbox: Outbox,
    private readonly complete: Complete,
  ) {}

  get vs(): number {
    return (this.oldest + this.cursor) % this.modulo;
  }

  get uncompleted(): number {
    return this.numbered.length - this.completed;
  }

  get sendable(): number {
    return Math.min(this.size, this.numbered.length + this.outbox.length) - this.cursor;
  }

  /** How many I-frames would go out if the window had no limit. */
  get waiting(): number {
    return this.numbered.length + this.outbox.length - this.cursor;
  }

  get unacknowledged(): number {
    return this.cursor;
  }

  /** How many of those went out after our last P or F. */
  get pastCheckpoint(): number {
    return this.cursor - this.checkpoint;
  }

  get awaitsAcknowledgment(): boolean {
    return this.cursor > 0;
  }

  /** A frame that went out by our last P or F is still unacknowledged. */
  get behindCheckpoint(): boolean {
    return this.checkpoint > 0;
  }

  /** The data for V(S), which then moves on. */
  next(): Uint8Array {
    if (this.cursor === this.numbered.length) this.numbered.push(this.outbox.take());
    this.withdrawn = 0;
    return this.numbered[this.cursor++]!.data;
  }

  markCheckpoint(): void {
    this.checkpoint = this.cursor;
  }

  rewind(): void {
    this.cursor = this.checkpoint = 0;
  }

  isValid(nr: number): boolean {
    return sequenceDistance(this.oldest, nr, this.modulo) <= this.numbered.length + this.withdrawn;
  }

  /** Takes a valid N(R), and says whether it acknowledged anything new. */
  acknowledge(nr: number): boolean {
    const count = sequenceDistance(this.oldest, nr, this.modulo);
    if (count === 0) return false;
    for (let index = 0; index < count; index++) {
      const message = this.numbered.shift();
      if (!message) this.withdrawn--;
      else if (this.completed > 0) this.completed--;
      else this.complete(message, 'IO_OK');
    }
    this.oldest = nr;
    this.cursor = Math.max(0, this.cursor - count);
    this.checkpoint = Math.max(0, this.checkpoint - count);
    this.retries = 0;
    return true;
  }

  /** Completes the messages. They keep their numbers, and are still sent again if the peer asks. */
  fail(status: StatusName): void {
    while (this.uncompleted > 0) this.complete(this.numbered[this.completed++]!, status);
  }

  /** Completes the messages and frees their numbers. Safe only if the peer must send N(R) before our next I-frame. */
  withdraw(status: StatusName): void {
    this.fail(status);
    this.withdrawn += this.numbered.length;
    this.numbered.length = this.completed = this.retries = 0;
    this.rewind();
  }
}
