// A terminal that is down fails its messages. Here they wait for the link instead, in order.
import type { Waiters } from '../../../src-shared/base/waiters.ts';
import type { StatusName } from '../../../src-shared/status/codes.ts';
import { MOST_IN_FLIGHT, type Program } from '../../mux/contract.ts';

export interface NumberedMessage {
  /** The line of the input that it came from. */
  line: number;
  data: Uint8Array;
}

/** The input is read this far ahead, to learn early that it has ended. */
const READ_AHEAD = { messages: 10_000, bytes: 16 * 1024 * 1024 };

export class WaitingRoom {
  private readonly waiting: NumberedMessage[] = [];
  private waitingBytes = 0;
  private inFlight = 0;
  private linkIsUp = false;
  private closedWith: StatusName | undefined;

  constructor(
    private readonly program: Program,
    private readonly zlu: number,
    /** Woken whenever a message moves on. */
    private readonly changes: Waiters,
    private readonly onUndelivered: (message: NumberedMessage, status: StatusName) => void,
  ) {}

  get isEmpty(): boolean {
    return this.waiting.length === 0 && this.inFlight === 0;
  }

  /** Resolves when there is room for the next. */
  async add(message: NumberedMessage, signal: AbortSignal): Promise<void> {
    this.enter(message);
    this.advance();
    const hasRoom = (): boolean => this.waiting.length < READ_AHEAD.messages && this.waitingBytes < READ_AHEAD.bytes;
    await this.changes.until(hasRoom, signal);
  }

  setLinkUp(up: boolean): void {
    this.linkIsUp = up;
    this.advance();
  }

  /** From now on, whatever would wait fails with this status. */
  close(status: StatusName): void {
    this.closedWith = status;
    this.advance();
  }

  private enter(message: NumberedMessage): void {
    this.waiting.splice(this.waiting.findLastIndex(({ line }) => line < message.line) + 1, 0, message);
    this.waitingBytes += message.data.length;
  }

  private advance(): void {
    while (this.waiting.length > 0 && (this.closedWith || (this.linkIsUp && this.inFlight < MOST_IN_FLIGHT))) {
      const message = this.waiting.shift()!;
      this.waitingBytes -= message.data.length;
      if (this.closedWith) this.onUndelivered(message, this.closedWith);
      else void this.send(message);
    }
    this.changes.wake();
  }

  private async send(message: NumberedMessage): Promise<void> {
    this.inFlight++;
    const { status } = await this.program.send(this.zlu, message.data);
    this.inFlight--;
    // IO_DOWN says that it never went out, so sending it later cannot repeat it.
    if (status === 'IO_DOWN') {
      this.linkIsUp = false;
      this.enter(message);
    } else if (status !== 'IO_OK') this.onUndelivered(message, status);
    // The link fails its messages together: all must be back in their places before any goes out again.
    await Promise.resolve();
    this.advance();
  }
}
