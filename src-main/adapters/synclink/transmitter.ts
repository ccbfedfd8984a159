// Takes a transmission through RTS, CTS and each of its frames, and finds out why when it will not leave.
import { FCS_SIZE, appendFcs } from '../../../src-shared/frame/fcs.ts';
import { abortedFrame, asReceived } from '../../line/outgoing-frame.ts';
import type { Transmission } from '../adapter.ts';
import type { Device } from './device.ts';
import { threadClockMs } from './messages.ts';
import type { Outbox } from './outbox.ts';
import type { PortPlan } from './port-plan.ts';

/** Longer than a modem trains, and shorter than a station waits for its transmitter. */
const CTS_LIMIT_MS = 3000;
/** How long the line stays down for a fault that only another try can show to be mended. */
const REST_MS = 5000;
/** The Linux drivers' own limit for a frame: a second, and its time at 1,200 bit/s. */
const leavingLimitMs = (bytes: number): number => 1000 + 7 * bytes;
/** The transmitter is watched closely from this long before a frame should end until this long after. */
const CLOSE_WATCH_MS = { before: 1, after: 5 };
/** Shows when the clock is back. It is too short to be a frame, so that no station acts on it. */
const PROBE = Uint8Array.of(0xff);
const TOO_LONG_TO_SEND = "too long to send. Raise the driver's maximum frame size, and give it in LINE as maxframe=";

interface Job extends Transmission {
  id: number;
  index: number;
}

type State =
  | { is: 'idle' }
  | { is: 'turning'; job: Job; limitMs: number }
  | { is: 'awaiting-cts'; job: Job; limitMs: number }
  | { is: 'sending'; job: Job; limitMs: number; endMs: number }
  | { is: 'awaiting-clock'; limitMs: number }
  | { is: 'resting'; limitMs: number };

export interface LineState {
  up(): void;
  down(cause: string): void;
}

export class Transmitter {
  private state: State = { is: 'idle' };
  private heardMs = -Infinity;

  constructor(
    private readonly device: Device,
    private readonly plan: PortPlan,
    private readonly outbox: Outbox,
    private readonly line: LineState,
  ) {
    device.setIdle(plan.idle);
    device.enableTransmitter(plan.sends);
  }

  start(id: number, transmission: Transmission): void {
    if (this.state.is !== 'idle') return;
    const limitMs = this.heardMs + this.plan.turnaroundMs;
    this.state = { is: 'turning', job: { ...transmission, id, index: 0 }, limitMs };
    this.step(threadClockMs());
  }

  heardFrame(timeMs: number): void {
    this.heardMs = timeMs;
  }

  cancel(): void {
    if ('job' in this.state) this.abandon();
  }

  isAboutToEnd(nowMs: number): boolean {
    if (this.state.is !== 'sending') return false;
    return nowMs > this.state.endMs - CLOSE_WATCH_MS.before && nowMs < this.state.endMs + CLOSE_WATCH_MS.after;
  }

  /** A frame that has left is dated `nowMs`. */
  step(nowMs: number): void {
    const { state, device } = this;
    if (state.is === 'idle') return;
    const isLate = nowMs > state.limitMs;
    if (state.is === 'resting') {
      if (isLate) this.recover();
    } else if (state.is === 'turning') {
      if (isLate) this.takeLine(state.job);
    } else if (state.is === 'awaiting-cts') {
      if (device.signals(nowMs).cts) this.sendNext(state.job);
      else if (isLate) this.rest('CTS stays off. Check the modem and the cable, or add cts=false to send without it');
    } else {
      const progress = device.progress();
      if (progress === 'given-up' || (progress === 'leaving' && isLate)) this.awaitClock();
      else if (progress === 'leaving') return;
      else if (state.is === 'awaiting-clock') this.recover();
      else this.frameLeft(state.job, progress === 'underrun', nowMs);
    }
  }

  private takeLine(job: Job): void {
    const { device, plan } = this;
    if (plan.deafWhileSending) device.enableReceiver(false);
    if (plan.rts === 'sending') device.setOutputs(true, true);
    // Ones between the frames would tell the far end that the transmission is over.
    device.setIdle('flags');
    if (plan.waitsForCts) this.state = { is: 'awaiting-cts', job, limitMs: threadClockMs() + CTS_LIMIT_MS };
    else this.sendNext(job);
  }

  private frameLeft(job: Job, underran: boolean, timeMs: number): void {
    const outgoing = job.frames[job.index++]!;
    const frame = underran ? abortedFrame(outgoing.bytes) : asReceived(outgoing);
    this.outbox.add({ report: 'sent', frame, timeMs });
    this.sendNext(job);
  }

  private sendNext(job: Job): void {
    const { device, plan } = this;
    const frame = job.frames[job.index];
    // A flag and then ones is a loop's go-ahead.
    const idleAfter = job.goAhead ? 'ones' : plan.idle;
    if (!frame) {
      device.setIdle(idleAfter);
      this.turnAround();
      return this.outbox.add({ report: 'drained', id: job.id });
    }
    const bytes = plan.softwareFcs ? appendFcs(frame.bytes, frame.fcs) : frame.bytes;
    // N_HDLC would cut it short, and the adapter give what is left a good FCS.
    if (bytes.length > plan.maxFrameBytes) {
      this.outbox.loss({ event: 'frames-lost', count: 1, cause: TOO_LONG_TO_SEND }, threadClockMs());
      return this.sendNext({ ...job, index: job.index + 1 });
    }
    if (!device.write(bytes)) {
      return this.rest(`its driver refused a frame of ${bytes.length} bytes. Set maxframe= no higher than its limit`);
    }
    if (job.index === job.frames.length - 1) device.setIdle(idleAfter);
    const nowMs = threadClockMs();
    const endMs = nowMs + ((frame.bytes.length + FCS_SIZE + 1) * 8000) / plan.rateBps;
    this.state = { is: 'sending', job, limitMs: nowMs + leavingLimitMs(bytes.length), endMs };
  }

  private turnAround(): void {
    if (this.plan.rts === 'sending') this.device.setOutputs(true, false);
    if (this.plan.deafWhileSending) this.device.enableReceiver(true);
    this.state = { is: 'idle' };
  }

  private abandon(): void {
    this.device.enableTransmitter(false);
    this.device.setIdle(this.plan.idle);
    this.device.enableTransmitter(true);
    this.turnAround();
  }

  private awaitClock(): void {
    this.abandon();
    this.line.down(missingClock(this.plan));
    this.device.write(PROBE);
    this.state = { is: 'awaiting-clock', limitMs: threadClockMs() + leavingLimitMs(PROBE.length) };
  }

  private rest(cause: string): void {
    this.abandon();
    this.line.down(cause);
    this.state = { is: 'resting', limitMs: threadClockMs() + REST_MS };
  }

  private recover(): void {
    this.state = { is: 'idle' };
    this.line.up();
  }
}

function missingClock({ transmitClock }: PortPlan): string {
  if (transmitClock === 'internal' || transmitClock === 'recovered') {
    return 'a frame did not leave in the time that its driver allows. Below 1,200 bit/s, send shorter frames';
  }
  const pin = transmitClock === 'txc' ? 'TxC' : 'RxC';
  return `there is no transmit clock on ${pin}. Check the modem, the cable and interface=, or use clock=internal`;
}
