// One adapter, used by several at once: a port's stations, frames sent by hand and a test that has borrowed the line.
import type { LineEvent } from '../../src-shared/frame/record.ts';
import type { Adapter, SeenFrame, Transmission } from '../adapters/adapter.ts';

/** A user of the line. Each hears everything that arrives, and of what leaves only its own frames. */
export interface LineUser {
  /** For the trace, on each of its frames. */
  readonly mark?: string;
  receiving?(): void;
  received?(frame: SeenFrame): void;
  sent?(frame: SeenFrame): void;
  drained?(): void;
  event?(event: LineEvent): void;
}

export class SharedLine {
  readonly users = new Set<LineUser>();
  /** The first is leaving. A user has at most one here, and a forgotten one has no user. */
  private turns: { user: LineUser | undefined; transmission: Transmission }[] = [];

  constructor(readonly adapter: () => Adapter) {}

  get isSending(): boolean {
    return this.turns.length > 0;
  }

  /** Whose frames are leaving. */
  get sender(): LineUser | undefined {
    return this.turns[0]?.user;
  }

  /** The caller has checked that the adapter can send it. */
  send(user: LineUser, transmission: Transmission): void {
    if (this.turns.push({ user, transmission }) === 1) this.adapter().send(transmission);
  }

  /** Gives up the user's transmission, which is blocked, and a forgotten one that it is stuck behind. */
  cancel(user: LineUser): void {
    this.forget(user);
    if (!this.isSending || this.sender) return;
    this.adapter().cancelSend();
    this.nextTurn();
  }

  /** A transmission of the user's that has begun runs to its end, unreported; one that waits is dropped. */
  forget(user: LineUser): void {
    if (this.sender === user) this.turns[0]!.user = undefined;
    this.turns = this.turns.filter((turn) => turn.user !== user);
  }

  receiving(): void {
    for (const user of this.users) user.receiving?.();
  }

  received(frame: SeenFrame): void {
    for (const user of this.users) user.received?.(frame);
  }

  /** Returns the frame with its sender's mark. */
  sent(frame: SeenFrame): SeenFrame {
    const { sender } = this;
    const seen = sender?.mark
      ? { ...frame, injected: [frame.injected, sender.mark].filter(Boolean).join(', ') }
      : frame;
    sender?.sent?.(seen);
    return seen;
  }

  drained(): void {
    const user = this.sender;
    this.nextTurn();
    user?.drained?.();
  }

  event(event: LineEvent): void {
    if (event.event === 'line-down') this.turns = [];
    for (const user of this.users) user.event?.(event);
  }

  private nextTurn(): void {
    this.turns.shift();
    if (this.turns[0]) this.adapter().send(this.turns[0].transmission);
  }
}
