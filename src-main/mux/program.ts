// A program's ZLU: its input queue, and its way to the terminals.
import { copyBytes } from '../../src-shared/base/bytes.ts';
import { counted } from '../../src-shared/base/text.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { Waiters } from '../../src-shared/base/waiters.ts';
import { PRIORITIES } from '../link/contract.ts';
import {
  type Completion,
  type Delivery,
  MAX_MESSAGE_BYTES,
  type Program,
  SEND_MODES,
  type SendMode,
  type SendOptions,
} from './contract.ts';
import type { Log } from './log.ts';
import type { Receiver, Terminal } from './terminal.ts';

export interface ProgramContext {
  log: Log;
  receivers: Map<number, Receiver>;
  /** Throws a UserError if there is none. */
  terminal(zlu: number): Terminal;
  release(program: Program): void;
}

const REPORTS: Record<SendMode, { success: boolean; failure: boolean; data: boolean }> = {
  0: { success: false, failure: false, data: false },
  1: { success: false, failure: true, data: false },
  2: { success: true, failure: true, data: false },
  5: { success: false, failure: true, data: true },
  7: { success: true, failure: true, data: true },
  8: { success: false, failure: false, data: false },
};

/** RNR cannot hold back statuses, completions or broadcasts. So many may wait beyond the limit; more are dropped. */
export const QUEUE_OVERRUN = 10_000;

export class MuxProgram implements Program, Receiver {
  private readonly queue: Delivery[] = [];
  private readonly readers = new Waiters();
  private closed = false;
  full = false;

  constructor(
    readonly zlu: number,
    private limit: number,
    private readonly context: ProgramContext,
  ) {}

  get queued(): number {
    return this.queue.length;
  }

  get queueLimit(): number {
    return this.limit;
  }

  set queueLimit(limit: number) {
    if (!Number.isInteger(limit) || limit < 1) throw new UserError('a queue limit is a whole number of 1 or more');
    this.limit = limit;
    this.updateFull();
  }

  receiveFrom(zlu: number): void {
    const terminal = this.terminal(zlu);
    this.context.receivers.set(zlu, this);
    terminal.receiverChanged();
  }

  roomToSend(zlu: number, signal?: AbortSignal): Promise<void> {
    return this.terminal(zlu).roomToSend(signal);
  }

  send(
    zlu: number,
    bytes: Uint8Array,
    { priority = 'high', mode = 0, tag = 0 }: SendOptions = {},
  ): Promise<Completion> {
    const terminal = this.terminal(zlu);
    if (!SEND_MODES.includes(mode)) throw new UserError(`send mode ${mode} is not one of ${SEND_MODES.join(', ')}`);
    if (!PRIORITIES.includes(priority))
      throw new UserError(`priority ${priority} is not one of ${PRIORITIES.join(', ')}`);
    if (bytes.length > MAX_MESSAGE_BYTES) {
      throw new UserError(`a message holds at most ${counted(MAX_MESSAGE_BYTES, 'byte')}, not ${bytes.length}`);
    }
    // The caller may reuse its buffer long before a retransmission needs it.
    const data = copyBytes(bytes);
    const reports = REPORTS[mode];
    return new Promise((resolve) => {
      terminal.send({
        data,
        priority,
        complete: (status) => {
          const completion: Completion = { kind: 'completion', zlu, status, tag };
          if (reports.data) completion.data = data;
          if (status === 'IO_OK' ? reports.success : reports.failure) this.deliver(completion);
          resolve(completion);
        },
      });
    });
  }

  async read(signal?: AbortSignal): Promise<Delivery | undefined> {
    while (!signal?.aborted && !this.closed && this.queue.length === 0) await this.readers.wait(signal);
    if (signal?.aborted) return undefined;
    const delivery = this.queue.shift();
    this.updateFull();
    return delivery;
  }

  peek(): Delivery | undefined {
    return this.queue[0];
  }

  deliver(delivery: Delivery): void {
    if (this.closed) return;
    if (this.queue.length >= this.limit + QUEUE_OVERRUN) {
      return this.context.log.write(`ZLU ${this.zlu}`, 'queueOverrun', `a ${delivery.kind} from ZLU ${delivery.zlu}`);
    }
    this.queue.push(delivery);
    this.updateFull();
    this.readers.wake();
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    const unread = this.queue.splice(0).filter(({ kind }) => kind === 'message').length;
    if (unread > 0) this.context.log.write(`ZLU ${this.zlu}`, 'unread', counted(unread, 'message'));
    for (const zlu of this.sources()) {
      this.context.receivers.delete(zlu);
      this.context.terminal(zlu).receiverChanged();
    }
    this.context.release(this);
    this.readers.wake();
  }

  private terminal(zlu: number): Terminal {
    if (this.closed) throw new UserError(`the program with ZLU ${this.zlu} is closed`);
    return this.context.terminal(zlu);
  }

  /** The terminals whose receiver it is. */
  private sources(): number[] {
    return [...this.context.receivers].flatMap(([zlu, receiver]) => (receiver === this ? [zlu] : []));
  }

  private updateFull(): void {
    const full = this.queue.length >= this.limit;
    if (full === this.full) return;
    this.full = full;
    for (const zlu of this.sources()) this.context.terminal(zlu).receiverChanged();
  }
}
