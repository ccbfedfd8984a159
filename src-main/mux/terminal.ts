// One station as programs see it: its limits, its counters and its receiver.
import { toSpacedHex } from '../../src-shared/base/hex.ts';
import { counted } from '../../src-shared/base/text.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { Waiters } from '../../src-shared/base/waiters.ts';
import type { MuxConfig, TerminalConfig } from '../../src-shared/config/model.ts';
import { type StatusName, describeStatus } from '../../src-shared/status/codes.ts';
import type { TerminalRequest, TerminalSnapshot, TerminalState } from '../../src-shared/status/snapshot.ts';
import { type Replies, repliesTo } from '../../src-shared/tester/replies.ts';
import type { LinkEvent, Priority, StationView } from '../link/contract.ts';
import type { Delivery } from './contract.ts';
import type { LinkDriver } from './link-driver.ts';
import type { Log } from './log.ts';

export interface Receiver {
  readonly zlu: number;
  readonly full: boolean;
  deliver(delivery: Delivery): void;
}

export interface TerminalContext {
  log: Log;
  limits: Pick<MuxConfig, 'transmitLimit' | 'unackLimitBytes'>;
  /** By the terminal's ZLU. A receiver outlasts a new set-up of the terminal's port. */
  receivers: Map<number, Receiver>;
}

export interface Message {
  data: Uint8Array;
  priority: Priority;
  complete(status: StatusName): void;
}

/** With so many automatic replies still to go, the station answers RNR. */
const MOST_WAITING_REPLIES = 256;

export class Terminal {
  /** Given to the link and not yet completed, by id. */
  private readonly admitted = new Map<number, Message>();
  private admittedBytes = 0;
  private nextId = 0;
  /** Kept from the link by a limit. */
  private readonly held: Message[] = [];
  private readonly senders = new Waiters();
  private counts = { received: 0, sent: 0, errorsAtReset: 0 };
  private lastStatus: StatusName | undefined;
  private replies: Replies | undefined;
  private onReplyUndelivered: ((status: StatusName) => void) | undefined;
  private waitingReplies = 0;
  private readonly address: number;
  private readonly logSource: string;

  constructor(
    readonly config: TerminalConfig,
    private readonly driver: LinkDriver,
    private readonly context: TerminalContext,
    /** What the port's adapter can send in one frame. */
    private readonly longestMessageBytes: number,
  ) {
    this.address = config.station.address;
    this.logSource = `ZLU ${config.zlu}`;
  }

  request(request: TerminalRequest): void {
    this.driver.run((link, nowMs) => link.request(this.address, request, nowMs));
  }

  /** Call when the receiver has changed, filled up or made room. */
  receiverChanged(): void {
    const full = this.waitingReplies >= MOST_WAITING_REPLIES || (this.receiver?.full ?? false);
    this.driver.run((link, nowMs) => link.setReceiverFull(this.address, full, nowMs));
  }

  setLoopTestData(data: Uint8Array): StatusName {
    return this.driver.link.setTestData(this.address, new Uint8Array(data));
  }

  get isEnabled(): boolean {
    return this.station().enabled;
  }

  setReplies(replies: Replies | undefined, onUndelivered?: (status: StatusName) => void): void {
    if (replies && this.config.station.broadcast) {
      throw new UserError(`ZLU ${this.config.zlu} is a broadcast terminal, which cannot reply`);
    }
    this.replies = replies;
    this.onReplyUndelivered = onUndelivered;
  }

  send(message: Message): void {
    if (message.data.length > this.longestMessageBytes) return this.finish(message, 'IO_PROT_REJ');
    this.held.push(message);
    this.admit();
  }

  roomToSend(signal?: AbortSignal): Promise<void> {
    return this.senders.until(() => this.held.length === 0 && this.fits(1), signal);
  }

  handle(event: LinkEvent): void {
    if (event.kind === 'received') this.receive(event.data);
    else if (event.kind === 'completed') this.complete(event.id, event.status);
    else this.report(event);
  }

  resetCounters(): void {
    this.counts = { received: 0, sent: 0, errorsAtReset: this.station().errors };
  }

  snapshot(portState?: TerminalState): TerminalSnapshot {
    const station = this.station();
    const { received, sent, errorsAtReset } = this.counts;
    return {
      config: this.config,
      state: portState ?? this.state(station),
      enabled: station.enabled,
      active: station.active,
      received,
      sent,
      errors: station.errors - errorsAtReset,
      queued: this.admitted.size + this.held.length,
      receiver: this.receiver?.zlu,
      lastStatus: this.lastStatus,
      replies: this.replies?.name,
    };
  }

  /** For when the link has stopped, and will complete nothing more. */
  close(): void {
    const messages = [...this.admitted.values(), ...this.held.splice(0)];
    this.admitted.clear();
    this.admittedBytes = 0;
    for (const message of messages) this.finish(message, 'IO_DSBL');
    if (this.station().enabled) this.report({ status: 'IO_DSBL', down: true });
    this.senders.wake();
  }

  private get receiver(): Receiver | undefined {
    return this.context.receivers.get(this.config.zlu);
  }

  private station(): StationView {
    return this.driver.link.station(this.address);
  }

  private state({ enabled, active, up }: StationView): TerminalState {
    const sending = this.admitted.size > 0;
    if (!enabled) return 'Disabled';
    if (!active) return 'Deactivated';
    if (!up) return sending ? 'Dn,Sending' : 'Down';
    if (this.held.length > 0) return 'Up,SendSusp';
    return sending ? 'Up,Sending' : 'Up';
  }

  /** A message above the byte limit goes alone, rather than never. */
  private fits(bytes: number): boolean {
    const { transmitLimit, unackLimitBytes } = this.context.limits;
    const count = this.admitted.size;
    return count === 0 || (count < transmitLimit && this.admittedBytes + bytes <= unackLimitBytes);
  }

  private admit(): void {
    while (this.held.length > 0 && this.fits(this.held[0]!.data.length)) {
      const message = this.held.shift()!;
      const { data, priority } = message;
      const id = this.nextId++;
      this.admitted.set(id, message);
      this.admittedBytes += data.length;
      this.driver.run((link, nowMs) => link.send(this.address, { id, data, priority }, nowMs));
    }
  }

  private complete(id: number, status: StatusName): void {
    const message = this.admitted.get(id)!;
    this.admitted.delete(id);
    this.admittedBytes -= message.data.length;
    this.finish(message, status);
    this.admit();
    this.senders.wake();
  }

  private finish(message: Message, status: StatusName): void {
    if (status === 'IO_OK') this.counts.sent++;
    else this.context.log.write(this.logSource, 'notDelivered', describeStatus(status));
    message.complete(status);
  }

  private receive(data: Uint8Array): void {
    this.counts.received++;
    const { receiver, replies } = this;
    if (receiver) receiver.deliver({ kind: 'message', zlu: this.config.zlu, data });
    else if (!replies) this.context.log.write(this.logSource, 'noReceiver', counted(data.length, 'byte'));
    if (replies) for (const reply of repliesTo(data, replies)) this.reply(reply);
  }

  private reply(data: Uint8Array): void {
    if (++this.waitingReplies === MOST_WAITING_REPLIES) this.receiverChanged();
    const complete = (status: StatusName): void => {
      if (status !== 'IO_OK') this.onReplyUndelivered?.(status);
      if (this.waitingReplies-- === MOST_WAITING_REPLIES) this.receiverChanged();
    };
    this.send({ data, priority: 'high', complete });
  }

  private report({ status, down, frmr }: { status: StatusName; down: boolean; frmr?: Uint8Array }): void {
    const { log } = this.context;
    this.lastStatus = status;
    if (status === 'IO_OK') log.write(this.logSource, 'terminalUp');
    else log.write(this.logSource, 'terminalStatus', describeStatus(status) + (frmr ? `: ${toSpacedHex(frmr)}` : ''));
    this.receiver?.deliver({ kind: 'status', zlu: this.config.zlu, status, down, ...(frmr && { frmr }) });
  }
}
