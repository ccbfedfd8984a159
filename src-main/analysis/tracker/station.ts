// One secondary and the primary's dealings with it: what each frame does to the link, once its turn has been judged.
import { controlRejectedBy } from '../../../src-shared/decode/protocols/frmr.ts';
import { negativeResponseAt } from '../../../src-shared/decode/protocols/sna.ts';
import { xidWindowAt } from '../../../src-shared/decode/protocols/xid.ts';
import type { FindingCode } from '../../../src-shared/decode/findings.ts';
import { type FrameType, infoOf, isDefined, takesInfo } from '../../../src-shared/frame/control.ts';
import { parseFrmr } from '../../../src-shared/frame/frmr.ts';
import type { FindingLog, Trouble } from '../findings/finding-log.ts';
import { Troubles } from '../findings/troubles.ts';
import * as words from '../findings/words.ts';
import type { Links } from '../links.ts';
import type { Tally } from '../statistics/tally.ts';
import { Flow, type FlowContext } from './flow.ts';
import { type Mode, modeAfterCommand, modeAfterResponse, objectionTo, setsMode } from './modes.ts';
import { Poll } from './poll.ts';
import type { Sightings } from './sightings.ts';
import { type End, PRIMARY, SECONDARY, type Step, peerOf } from './step.ts';

const LONG_BUSY_MS = 30_000;
/** What leads to a reset, the weightiest first. */
const RESET_CAUSES: FindingCode[] = [
  'frame-reject',
  'invalid-nr',
  'undefined-control',
  'info-not-allowed',
  'wrong-response',
  'stuck-frame',
  'no-response',
  'retransmission',
  'bad-fcs',
];

export class Station implements FlowContext {
  readonly troubles: readonly [Troubles, Troubles];
  readonly flows: readonly [Flow, Flow];
  readonly links: Links;
  readonly poll = new Poll();
  readonly isHeard: [boolean, boolean] = [false, false];
  /** Why the line went down, if it has since the station last answered. */
  outage: string | undefined;
  private mode: Mode = 'unknown';
  /** An end has sent more than I-frames, so its peer would have been heard by now if the capture could hear it. */
  readonly hasConversed: [boolean, boolean] = [false, false];
  private refusedModeSettings = 0;
  /** The latest command with each first control byte, for FRMR to point at. */
  readonly commandWith = new Float64Array(256);
  private rejected = 0;

  constructor(
    readonly address: number,
    port: string,
    log: FindingLog,
    readonly sightings: Sightings,
    readonly tally: Tally,
  ) {
    this.links = log.annotations.links;
    this.troubles = [new Troubles(log, port, address, tally), new Troubles(log, port, address, tally)];
    this.flows = [new Flow(PRIMARY, this), new Flow(SECONDARY, this)];
  }

  get isResending(): boolean {
    return this.troubles.some((troubles) => troubles.get('retransmission'));
  }

  /** The link is up, and nothing about it is amiss or in doubt. */
  get isSteady(): boolean {
    const { troubles, flows, isHeard } = this;
    const isUp = this.mode === 'up' && this.outage === undefined && isHeard[PRIMARY] && isHeard[SECONDARY];
    const isClear = troubles[PRIMARY].isClear && troubles[SECONDARY].isClear && this.poll.owed === 0;
    return isUp && isClear && flows[PRIMARY].isSteady && flows[SECONDARY].isSteady;
  }

  /** After frames were lost, or a mode was set by broadcast. */
  forget(): void {
    this.mode = 'unknown';
    for (const flow of this.flows) flow.forget();
  }

  command(step: Step): void {
    const { type, value } = step.control!;
    this.commandWith[value & 0xff] = step.n;
    if (!this.admits(step)) return;
    if (this.mode === 'up' || this.mode === 'rejecting') {
      if (setsMode(type) && type !== 'DISC') this.reportReset(step);
    }
    this.enter(modeAfterCommand(this.mode, step.control!), step);
    this.transfer(step);
  }

  /** A command to all stations sets no mode and has no counts of its own. */
  broadcast(step: Step): void {
    if (this.admits(step) && step.control!.format === 'U') this.unnumberedData(step);
  }

  /** `answers` is the command that the frame answers for certain, if there is one. */
  response(step: Step, answers: FrameType | undefined): void {
    if (!this.admits(step)) return;
    const control = step.control!;
    const troubles = this.troubles[SECONDARY];
    const objection = answers && objectionTo(control, answers, this.mode);
    if (objection) troubles.raise('wrong-response', step, words.wrongResponse(control.type, ...objection));
    if (control.format === 'U') this.unnumberedResponse(step, answers);

    this.outage = undefined;
    this.enter(modeAfterResponse(this.mode, control, answers), step);
    this.transfer(step);
  }

  private unnumberedResponse(step: Step, answers: FrameType | undefined): void {
    const { type } = step.control!;
    const troubles = this.troubles[SECONDARY];
    if (type === 'FRMR') this.reportReject(step);
    else if (type === 'BCN') troubles.raise('beacon', step, words.beacon);
    else if (type === 'DM' && (this.mode === 'up' || this.mode === 'rejecting')) this.reportReset(step);
    else if (type === 'DM' && answers !== 'DISC' && answers && setsMode(answers)) {
      if (++this.refusedModeSettings > 1) troubles.raise('refused', step, words.refused);
    } else if (type === 'UA') {
      this.refusedModeSettings = 0;
      troubles.clear('refused');
      for (const flow of this.flows) {
        if (this.mode === 'connecting') flow.reset(step);
        else flow.forget();
      }
    }
  }

  /** Whether the receiver would act on the frame. */
  private admits(step: Step): boolean {
    const { end, infoBytes, isDropped } = step;
    const control = step.control!;
    this.isHeard[end] = true;
    if (control.format !== 'I') {
      this.hasConversed[end] = true;
      if (control.type !== 'RR' && !isDefined(control.type, end === PRIMARY ? 'command' : 'response')) {
        this.troubles[end].raise('undefined-control', step, words.undefinedControl(end, control));
        return false;
      }
      if (infoBytes > 0 && !takesInfo(control.type)) {
        this.troubles[end].raise('info-not-allowed', step, words.infoNotAllowed(end, control.type, infoBytes));
        return false;
      }
    }
    if (isDropped && control.format !== 'U') this.transfer(step);
    return !isDropped;
  }

  private enter(mode: Mode, step: Step): void {
    if (mode === this.mode) return;
    // Whatever the counts were, they mean nothing once the link has left its connected mode.
    if (mode !== 'up') {
      this.forget();
      for (const end of [PRIMARY, SECONDARY] as const) this.endBusy(end, step);
    }
    this.mode = mode;
  }

  private transfer(step: Step): void {
    const { end, record } = step;
    const control = step.control!;
    const peer = peerOf(end);
    if (control.format === 'U') return this.unnumberedData(step);
    if (this.mode !== 'up' && this.mode !== 'unknown') return;

    const isPeerHeard = this.isHeard[peer] || !this.hasConversed[end];
    const isNew = this.flows[end].sent(step, isPeerHeard);
    if (step.isDropped) this.flows[peer].resends.noteDroppedAnswer(step.n);
    else if (this.isHeard[peer]) this.flows[peer].answered(step);

    if (control.type === 'RNR') this.stayBusy(step, this.troubles[end].raise('busy', step, words.busy(end)));
    else if (control.format === 'S' || control.pf) this.endBusy(end, step);

    const refusal = isNew && step.profile === 'sna' ? negativeResponseAt(record.bytes, 1 + control.size) : undefined;
    if (refusal) this.troubles[end].raiseAlone('negative-response', step, words.negativeResponse(end, refusal));
  }

  private unnumberedData({ end, control, record, timeUs, infoBytes }: Step): void {
    if (control!.type === 'UI') this.tally.addGoodput(timeUs, infoBytes);
    const frames = control!.type === 'XID' ? xidWindowAt(record.bytes, 2) : undefined;
    if (frames) this.flows[peerOf(end)].limit = { frames, source: `its peer's XID` };
  }

  private stayBusy({ timeUs }: Step, trouble: Trouble): void {
    trouble.endUs = timeUs;
    if (trouble.durationMs > LONG_BUSY_MS) trouble.severity = 'warning';
  }

  private endBusy(end: End, step: Step): void {
    const trouble = this.troubles[end].get('busy');
    if (!trouble) return;
    this.stayBusy(step, trouble);
    this.troubles[end].clear('busy');
  }

  private reportReset(step: Step): void {
    const [cause] = RESET_CAUSES.flatMap((code) => this.troubles.flatMap((troubles) => troubles.get(code) ?? []));
    const unacknowledged = this.flows[PRIMARY].unacknowledged + this.flows[SECONDARY].unacknowledged;
    this.troubles[step.end].raiseAlone(
      'link-reset',
      step,
      words.linkReset(step.control!.type, unacknowledged, cause, this.outage),
    );
  }

  /** A station repeats its FRMR at every poll until the link is reset. */
  private reportReject(step: Step): void {
    const troubles = this.troubles[SECONDARY];
    const info = infoOf(step.record.bytes, step.control!);
    const reject = parseFrmr(info);
    if (this.mode !== 'rejecting' && this.mode !== 'connecting') troubles.clear('frame-reject');
    if (!troubles.get('frame-reject')) this.rejected = reject ? this.commandWith[reject.control & 0xff]! : 0;
    if (this.rejected) this.links.reject(this.rejected, step.n);
    const control = reject && controlRejectedBy(reject, info.length);
    troubles.raise('frame-reject', step, words.frameReject(reject, control, this.rejected));
  }
}
