// The primary's dealings with one station of a loop. A timer here only makes something due. It is acted on in the
// next burst, when every answer to the last one has come round.
import type { StationSettings } from '../../../src-shared/config/model.ts';
import { infoOf, parseControl, type Control, type FrameType } from '../../../src-shared/frame/control.ts';
import type { StatusName } from '../../../src-shared/status/codes.ts';
import type { PortContext } from '../port.ts';
import { ResettingStation } from '../resetting-station.ts';
import { LOOP_TIMERS_MS, type Timer } from '../timers.ts';
import type { Transfer } from '../transfer.ts';

const RESPONSES: ReadonlySet<FrameType> = new Set(['I', 'RR', 'RNR', 'UI', 'DM', 'FRMR', 'TEST']);
const LONGEST_TEST_BYTES = 6;

export class LoopPrimaryStation extends ResettingStation {
  private testData: Uint8Array = Uint8Array.from('U TEST', (letter) => letter.charCodeAt(0));
  /** The command whose UA is awaited. */
  private asked: 'SNRM' | 'SIM' | undefined;
  private wantsSim = false;
  private rimReported = false;
  /** How many of each have gone unanswered in a row, counting the one outstanding. */
  private tries = { snrm: 0, poll: 0, test: 0 };
  private answerOverdue = false;
  private readonly nextCommand: Timer;
  private readonly nextTest: Timer;
  private readonly answer: Timer;

  constructor(settings: StationSettings, port: PortContext) {
    super(settings, port);
    this.nextCommand = port.timers.add();
    this.nextTest = port.timers.add();
    this.answer = port.timers.add(() => (this.answerOverdue = true));
  }

  /** Enabling a down terminal again tries it at once. */
  override enable(): void {
    this.nextCommand.stop();
    super.enable();
  }

  override blocked(): void {
    super.blocked();
    this.start();
  }

  override lineChanged(): void {
    this.nextCommand.stop();
  }

  override setTestData(data: Uint8Array): StatusName {
    if (data.length > LONGEST_TEST_BYTES) return 'IO_PROT_REJ';
    this.testData = data;
    return 'IO_OK';
  }

  /** Adds its frames, if it has any, to the burst that ends in the poll. */
  write(frames: Uint8Array[]): void {
    if (!this.enabled) return;
    if (this.transfer) this.giveUpIfSilent();
    if (!this.transfer) return this.writeCommand(frames);
    this.writeTransfer(this.transfer, frames);
    if (this.nextTest.running) return;
    frames.push(this.unnumbered('TEST', this.testData, false));
    this.tries.test++;
    this.nextTest.start(this.settings.t1Ms);
  }

  receive(bytes: Uint8Array): void {
    const control = parseControl(bytes, 8, 'response');
    if (!this.enabled || !control) return;
    const info = infoOf(bytes, control);
    if (control.type === 'RIM' && info.length === 0) this.initialize();
    else if (this.transfer) this.receiveConnected(this.transfer, control, info);
    else if (control.type === 'UA' && info.length === 0) this.accepted();
  }

  protected start(): void {
    this.asked = undefined;
    this.wantsSim = this.answerOverdue = false;
    this.tries = { snrm: 0, poll: 0, test: 0 };
    for (const timer of [this.nextCommand, this.nextTest, this.answer]) timer.stop();
  }

  private writeCommand(frames: Uint8Array[]): void {
    if (this.nextCommand.running) return;
    if (this.asked) this.errors++;
    this.asked = this.wantsSim ? 'SIM' : 'SNRM';
    this.wantsSim = false;
    if (this.asked === 'SNRM' && this.tries.snrm++ > this.settings.n2) this.goDown('IO_TX_RETRY');
    frames.push(this.unnumbered(this.asked));
    this.nextCommand.start(LOOP_TIMERS_MS.modeSetting);
  }

  private accepted(): void {
    if (this.asked === 'SNRM') {
      this.start();
      this.rimReported = false;
      this.nextTest.start(LOOP_TIMERS_MS.test);
      this.beginTransfer(8);
    } else if (this.asked === 'SIM') {
      this.asked = undefined;
      this.nextCommand.stop();
    }
  }

  /** A station repeats RIM at every poll, so only the first is news. */
  private initialize(): void {
    if (this.asked === 'SIM') return;
    if (this.transfer) this.reset('IO_LNK_RST');
    if (!this.rimReported) this.report('IO_LNK_RST');
    this.rimReported = this.wantsSim = true;
    this.asked = undefined;
    this.nextCommand.stop();
  }

  private giveUpIfSilent(): void {
    const { tries, settings } = this;
    const pollFailed = this.answerOverdue && tries.poll > 0;
    const testFailed = !this.nextTest.running && tries.test > 0;
    if (pollFailed || testFailed) this.errors++;
    const isGone = testFailed && tries.test > settings.n2;
    if (isGone || (pollFailed && tries.poll > settings.n2)) this.reset('IO_TERM_TMOUT');
    if (isGone) this.goDown('IO_TX_RETRY');
  }

  private writeTransfer(transfer: Transfer, frames: Uint8Array[]): void {
    const overdue = this.answerOverdue;
    // Were a change between RR and RNR lost, nothing else would repeat it, so it asks for a final.
    const polls = overdue || transfer.readinessChanged || (transfer.hasNews && !this.canReceive);
    if (polls || transfer.hasNews || transfer.sendable > 0) transfer.write(frames, overdue ? 0 : Infinity, polls);
    if (overdue || (polls && this.tries.poll === 0)) this.tries.poll++;
    this.answerOverdue = false;
    if (this.awaitsAnswer(transfer) && !this.answer.running) this.answer.start(LOOP_TIMERS_MS.acknowledgment);
  }

  private awaitsAnswer(transfer: Transfer): boolean {
    return transfer.window.awaitsAcknowledgment || transfer.peerBusy || this.tries.poll > 0;
  }

  private receiveConnected(transfer: Transfer, control: Control, info: Uint8Array): void {
    if (this.resetsOn(transfer, RESPONSES, control, info)) return;
    if (control.type === 'TEST') {
      this.tries.test = 0;
      return this.nextTest.start(LOOP_TIMERS_MS.test);
    }
    if (control.format !== 'U') transfer.receive(control, info);
    else if (info.length > 0) this.deliverUnnumbered(info);
    // The whole burst had passed the station when it said so, so it has refused what it did not acknowledge.
    if (control.type === 'RNR') transfer.window.rewind();
    const answersPoll = control.pf && this.tries.poll > 0;
    if (answersPoll) this.tries.poll = 0;
    if (answersPoll || !this.awaitsAnswer(transfer)) {
      this.answer.stop();
      this.answerOverdue = false;
    }
    if (answersPoll) this.checkpoint(transfer);
  }
}
