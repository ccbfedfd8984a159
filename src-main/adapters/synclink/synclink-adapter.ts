// A Microgate SyncLink port as an adapter. The driver is worked from a thread of its own; this is the main thread's half.
import { Worker } from 'node:worker_threads';
import type { Clock } from '../../../src-shared/base/clock.ts';
import { printable } from '../../../src-shared/base/text.ts';
import { UserError, messageOf } from '../../../src-shared/base/user-error.ts';
import { FCS_SIZE } from '../../../src-shared/frame/fcs.ts';
import type { LineEvent } from '../../../src-shared/frame/record.ts';
import { packagePath } from '../../system/paths.ts';
import type { Adapter, AdapterInfo, AdapterListener, AdapterSetup, Transmission } from '../adapter.ts';
import { checkTransmission } from '../check-transmission.ts';
import { driverHere } from './drivers.ts';
import { type Command, type Report, type ThreadSetup, threadClockMs, weightOf } from './messages.ts';
import type { SyncLinkOptions } from './options.ts';
import { type PortPlan, loopedBack, planPort } from './port-plan.ts';
import { SilenceWatch } from './silence-watch.ts';

export class SyncLinkAdapter implements Adapter {
  private readonly name: string;
  private readonly plan: PortPlan;
  private readonly silence: SilenceWatch;
  private readonly backlog = new Int32Array(new SharedArrayBuffer(4));
  private readonly clockOffsetMs: number;
  private rateBps: number;
  private thread?: Worker;
  private threadEnded: Promise<unknown> = Promise.resolve();
  private listener?: AdapterListener;
  private opening?: { resolve(): void; reject(error: Error): void };
  private readonly configuring: (() => void)[] = [];
  private lineUps = 0;
  /** Of the transmission that may yet drain. */
  private transmissionId = 0;

  constructor(
    private readonly path: string,
    private readonly setup: AdapterSetup,
    private readonly options: SyncLinkOptions,
  ) {
    this.name = `SyncLink ${printable(path)}`;
    this.plan = planPort(setup, options);
    this.rateBps = this.plan.rateBps;
    this.clockOffsetMs = offsetOf(setup.clockSource);
    this.silence = new SilenceWatch(setup.clockSource, this.plan, (event, timeMs) => this.emit(event, timeMs));
  }

  get info(): AdapterInfo {
    const { encoding, loopback, softwareFcs, maxFrameBytes } = this.plan;
    return {
      description: `${this.name} · ${this.rateBps} ${encoding.toUpperCase()}${loopback ? ' · loopback' : ''}`,
      emulated: false,
      rateBps: this.rateBps,
      startStop: false,
      direction: this.options.dir,
      canSend: { badFcs: softwareFcs, abort: false },
      maxSendBytes: maxFrameBytes - (softwareFcs ? FCS_SIZE : 0),
    };
  }

  async open(listener: AdapterListener): Promise<void> {
    const driver = driverHere();
    if (!driver) throw this.cannotOpen('Microgate has drivers only for Linux and Windows');
    if (this.setup.loop && this.setup.role === 'secondary') {
      throw this.cannotOpen('it cannot be a secondary on a loop, because its drivers do not repeat the line');
    }
    this.listener = listener;
    const workerData: ThreadSetup = { path: this.path, driver, plan: this.plan, backlog: this.backlog };
    const thread = (this.thread = new Worker(packagePath('out/main/synclink.worker.js'), { workerData, execArgv: [] }));
    thread.on('message', (batch: Report[]) => batch.forEach((report) => this.take(report)));
    thread.on('error', (error) => this.threadFailed(error));
    this.threadEnded = new Promise((resolve) => thread.once('exit', resolve)).then(() => {
      this.thread = undefined;
      for (const resolve of this.configuring.splice(0)) resolve();
    });
    try {
      await new Promise<void>((resolve, reject) => (this.opening = { resolve, reject }));
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  send(transmission: Transmission): void {
    checkTransmission(transmission, this.setup, this.info);
    if (!this.plan.softwareFcs && transmission.frames.some(({ bytes }) => bytes.length === 0)) {
      throw new UserError(`${this.info.description} cannot send an empty frame`);
    }
    // A view would take the whole of its buffer to the other thread.
    const frames = transmission.frames.map((frame) => ({ ...frame, bytes: new Uint8Array(frame.bytes) }));
    const [id, { lineUps }] = [++this.transmissionId, this];
    this.post({ command: 'send', id, lineUps, transmission: { ...transmission, frames } });
  }

  cancelSend(): void {
    this.transmissionId++;
    this.post({ command: 'cancel' });
  }

  async setLoopback(on: boolean): Promise<void> {
    if (!this.thread) return;
    this.post({ command: 'configure', plan: on ? loopedBack(this.plan) : this.plan });
    await new Promise<void>((resolve) => this.configuring.push(resolve));
  }

  async close(): Promise<void> {
    this.listener = undefined;
    this.silence.stop();
    this.post({ command: 'close' });
    await this.threadEnded;
  }

  private post(command: Command): void {
    this.thread?.postMessage(command);
  }

  private take(report: Report): void {
    Atomics.sub(this.backlog, 0, weightOf(report));
    switch (report.report) {
      case 'opened':
        this.rateBps = report.rateBps;
        this.opening?.resolve();
        this.opening = undefined;
        return;
      case 'refused':
        return this.opening?.reject(this.cannotOpen(report.cause));
      case 'configured':
        return this.configuring.shift()?.();
      case 'drained':
        return report.id === this.transmissionId ? this.listener?.drained() : undefined;
      case 'event':
        return this.takeEvent(report.event, report.timeMs + this.clockOffsetMs);
      default: {
        const timeMs = report.timeMs + this.clockOffsetMs;
        const direction = report.report === 'received' ? this.options.dir : undefined;
        this.silence.sawTraffic(timeMs);
        return this.listener?.[report.report]({ ...report.frame, timeMs, direction });
      }
    }
  }

  private takeEvent(event: LineEvent, timeMs: number): void {
    if (event.event === 'line-down') this.silence.stop();
    if (event.event === 'line-up') this.lineUps++;
    // A primary finds out by polling.
    if (event.event === 'line-up' && this.setup.role !== 'primary' && this.listener) this.silence.start();
    if ('count' in event) this.silence.sawTraffic(timeMs);
    this.emit(event, timeMs);
  }

  private emit(event: LineEvent, timeMs?: number): void {
    const named = event.event === 'line-down' ? { ...event, cause: `${this.name}: ${event.cause}` } : event;
    this.listener?.event(named, timeMs);
  }

  /** A fault of ours or of the installation, such as a koffi that will not load. */
  private threadFailed(error: Error): void {
    const cause = `the thread that works it has failed: ${messageOf(error)}`;
    this.silence.stop();
    if (this.opening) this.opening.reject(this.cannotOpen(cause));
    else this.emit({ event: 'line-down', cause: `${cause}. Set the port up again` });
  }

  private cannotOpen(cause: string): UserError {
    return new UserError(`cannot open ${this.name}: ${cause}`);
  }
}

/** From the threads' clock to the adapter's. A pause between the two readings lowers it, so the highest is the truest. */
function offsetOf(clock: Clock): number {
  return Math.max(...Array.from({ length: 5 }, () => clock.nowMs() - threadClockMs()));
}
