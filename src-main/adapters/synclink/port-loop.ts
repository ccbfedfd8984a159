// The whole life of a port, on a thread that does nothing else: the kernel keeps only 60 frames for it.
import { UserError } from '../../../src-shared/base/user-error.ts';
import { SignalReporter } from '../signal-reporter.ts';
import { type Device, sleepThread } from './device.ts';
import { type Command, threadClockMs } from './messages.ts';
import type { Outbox } from './outbox.ts';
import type { PortPlan } from './port-plan.ts';
import { type LineState, Transmitter } from './transmitter.ts';

/** How long the thread sleeps between looks at its commands, the signals and the transmitter. */
const PAUSE_MS = { frameEnding: 0.1, station: 1, monitor: 5, deviceGone: 20 };
const REOPEN_MS = 500;
/** So that a line that never falls silent cannot keep the thread from its other work. */
const READS_PER_TURN = 256;

interface Session {
  device: Device;
  transmitter: Transmitter;
  signals: SignalReporter;
}

export class PortLoop implements LineState {
  private session?: Session;
  private lineUps = 0;
  private downCause?: string;
  private reopenMs = 0;
  private isClosing = false;

  constructor(
    private readonly openDevice: () => Device,
    private plan: PortPlan,
    private readonly outbox: Outbox,
    private readonly nextCommand: () => Command | undefined,
  ) {}

  run(): void {
    const { outbox } = this;
    try {
      outbox.add({ report: 'opened', rateBps: this.setUp(this.openDevice()) });
      // By itself, which lets the caller of `open` carry on before the first event.
      outbox.flush();
      this.up();
      while (!this.isClosing) {
        outbox.flush();
        this.turn();
      }
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      outbox.add({ report: 'refused', cause: error.message });
    } finally {
      if (this.session) release(this.session.device);
      outbox.flush();
    }
  }

  up(): void {
    this.downCause = undefined;
    this.lineUps++;
    this.outbox.event({ event: 'line-up' }, threadClockMs());
    // Whoever listens has forgotten the signals.
    if (this.session) this.session.signals = this.signalReporter();
  }

  down(cause: string): void {
    if (cause !== this.downCause) this.outbox.event({ event: 'line-down', cause }, threadClockMs());
    this.downCause = cause;
  }

  private turn(): void {
    try {
      if (this.session) this.serve(this.session);
      else this.reopenIfDue();
      this.outbox.flush();
      for (let command; (command = this.nextCommand());) this.obey(command);
      if (this.session) this.reportSignals(this.session);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      if (this.session) release(this.session.device);
      this.session = undefined;
      this.reopenMs = threadClockMs() + REOPEN_MS;
      this.down(error.message);
    }
  }

  private serve({ device, transmitter }: Session): void {
    const pauseMs = this.plan.sends ? PAUSE_MS.station : PAUSE_MS.monitor;
    device.wait(transmitter.isAboutToEnd(threadClockMs()) ? PAUSE_MS.frameEnding : pauseMs);
    for (let reads = 0; reads < READS_PER_TURN; reads++) {
      const arrival = device.read();
      const timeMs = threadClockMs();
      if (arrival) transmitter.heardFrame(timeMs);
      // After the read and before its report, so that a poll is always told before its answer.
      try {
        transmitter.step(timeMs);
      } finally {
        if (arrival && 'event' in arrival) this.outbox.loss(arrival, timeMs);
        else if (arrival) this.outbox.add({ report: 'received', frame: arrival, timeMs });
      }
      if (!arrival) return device.losses(timeMs).forEach((loss) => this.outbox.loss(loss, timeMs));
    }
  }

  private reportSignals({ device, signals }: Session): void {
    const now = device.signals(threadClockMs());
    if (!this.outbox.isFull) signals.report(now);
  }

  private reopenIfDue(): void {
    if (threadClockMs() < this.reopenMs) return sleepThread(PAUSE_MS.deviceGone);
    this.setUp(this.openDevice());
    this.up();
  }

  private obey(command: Command): void {
    const { session } = this;
    if (command.command === 'close') this.isClosing = true;
    else if (command.command === 'cancel') session?.transmitter.cancel();
    else if (command.command === 'configure') this.reconfigure(command.plan);
    else if (command.lineUps === this.lineUps) session?.transmitter.start(command.id, command.transmission);
  }

  private reconfigure(plan: PortPlan): void {
    const device = this.session?.device;
    this.plan = plan;
    this.session = undefined;
    try {
      if (device) this.setUp(device);
      if (device && this.downCause !== undefined) this.up();
    } finally {
      this.outbox.add({ report: 'configured' });
    }
  }

  /** Returns the rate in force. Closes the device if it fails. */
  private setUp(device: Device): number {
    const { plan } = this;
    try {
      // The Linux drivers raise both when the port is opened, which a monitor or a shared line must undo at once.
      device.setOutputs(plan.sends, plan.rts === 'on');
      device.enableTransmitter(false);
      const rateBps = device.configure(plan);
      const transmitter = new Transmitter(device, plan, this.outbox, this);
      this.session = { device, transmitter, signals: this.signalReporter() };
      return rateBps;
    } catch (error) {
      release(device);
      throw error;
    }
  }

  private signalReporter(): SignalReporter {
    return new SignalReporter((event) => this.outbox.event(event, threadClockMs()));
  }
}

function release(device: Device): void {
  try {
    // Closing would wait for a frame that has no clock to leave by.
    device.enableTransmitter(false);
    device.setOutputs(false, false);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  } finally {
    device.close();
  }
}
