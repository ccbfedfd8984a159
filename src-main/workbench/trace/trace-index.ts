// The frames of a capture that pass a port and a filter, and how they fold into rows.
//
// Settled frames are indexed once, in slices. The few after them can still turn idle or gain a finding, so they are
// taken off and put on again for each question.
import type { Timeline } from '../../../src-shared/api/trace.ts';
import { type Clock, sleep } from '../../../src-shared/base/clock.ts';
import { controlOf } from '../../../src-shared/decode/dissect.ts';
import type { Capture } from '../../capture/contract.ts';
import { Slicer } from '../../system/slices.ts';
import { EVENT_SEVERITIES, ViewEvents } from './event-rows.ts';
import { isWorse, severityOf } from './frame-row.ts';
import { Histogram } from './histogram.ts';
import { NumberList } from './number-list.ts';
import { type Selection, selector } from './selection.ts';

/** How long a question waits for the index before it is answered from the part that is built. */
const PATIENCE_MS = 40;
/** Building pauses when nobody has asked for this long, as after a filter was changed. */
const WANTED_FOR_MS = 1500;
/** A poll that may yet turn idle is held back this long, or its row would appear and at once fold away. */
const HOLD_POLL_MS = 300;
const MAX_UNSETTLED_FRAMES = 2000;

export class TraceIndex {
  /** Frame numbers. */
  readonly matches = new NumberList();
  /** For each row of the folded view, the position in `matches` of its first frame. */
  readonly rowStarts = new NumberList();
  readonly events: ViewEvents;
  /** The lists cover the capture up to this frame, so later events have no place yet. */
  reachedFrame = 0;
  private readonly histogram = new Histogram();
  private readonly selects: (n: number) => boolean;
  private settled = { frame: 0, matches: 0, rows: 0 };
  private building: Promise<void> | undefined;
  private wantedUntilMs = 0;

  constructor(
    readonly capture: Capture,
    selection: Selection,
    private readonly clock: Clock,
    private readonly closed: AbortSignal,
  ) {
    this.selects = selector(capture, selection);
    this.events = new ViewEvents(capture.events, selection);
  }

  /** From 0 to 1; undefined when every settled frame is in. */
  get progress(): number | undefined {
    const { firstFrame, settledFrame } = this.capture;
    if (this.settled.frame >= settledFrame) return undefined;
    return Math.max(0, this.settled.frame - firstFrame + 1) / (settledFrame - firstFrame + 1);
  }

  /** Builds for a moment, or until `frame` is in, and then answers from lists that stay as they are meanwhile. */
  async ask<Answer>(answer: () => Answer, frame = 0): Promise<Answer> {
    do {
      this.wantedUntilMs = this.clock.nowMs() + WANTED_FOR_MS;
      this.building ??= this.build().finally(() => (this.building = undefined));
      const done = new AbortController();
      await Promise.race([this.building, sleep(this.clock, PATIENCE_MS, done.signal)]).finally(() => done.abort());
      this.closed.throwIfAborted();
    } while (this.settled.frame < Math.min(frame, this.capture.settledFrame));
    this.buildSlice(new Slicer());
    if (this.progress === undefined) this.addUnsettled();
    return answer();
  }

  timeline(bucketCount: number): Timeline {
    const { capture } = this;
    const timeUsOf = (n: number): number => (capture.lastFrame < capture.firstFrame ? 0 : capture.timeUsOf(n));
    const timeline = this.histogram.timeline(timeUsOf(capture.firstFrame), timeUsOf(capture.lastFrame), bucketCount);
    for (const bucket of timeline.buckets) bucket.frame &&= Math.max(bucket.frame, capture.firstFrame);
    this.markEvents(timeline);
    return { ...timeline, building: this.progress };
  }

  private markEvents({ startUs, endUs, buckets }: Timeline): void {
    const { capture, events } = this;
    if (capture.lastFrame < capture.firstFrame) return;
    for (let position = events.ids.start; position < events.ids.end; position++) {
      const { record, afterFrame } = events.at(position);
      const index = Math.floor(((record.timeUs - startUs) / (endUs - startUs || 1)) * buckets.length);
      const bucket = buckets[Math.max(0, Math.min(buckets.length - 1, index))]!;
      const severity = EVENT_SEVERITIES[record.event];
      if (!isWorse(severity, bucket.severity) || this.matches.end === this.matches.start) continue;
      const before = Math.max(this.matches.start, this.matches.positionOf(afterFrame + 1) - 1);
      Object.assign(bucket, { severity, frame: this.matches.at(before) });
    }
  }

  private async build(): Promise<void> {
    const slicer = new Slicer();
    while (!this.closed.aborted && this.progress !== undefined && this.clock.nowMs() < this.wantedUntilMs) {
      this.buildSlice(slicer);
      if (this.progress !== undefined) await slicer.pause();
    }
  }

  private buildSlice(slicer: Slicer): void {
    const { capture, matches, rowStarts } = this;
    matches.end = this.settled.matches;
    rowStarts.end = this.settled.rows;
    this.forgetDropped();
    this.events.catchUp();
    let n = Math.max(this.settled.frame, capture.firstFrame - 1);
    while (n < capture.settledFrame) {
      if (this.selects(++n)) {
        const idle = capture.isIdle(n);
        const severity = !idle && capture.mayHaveFindings(n) ? severityOf(capture.frame(n)) : undefined;
        this.add(n);
        this.histogram.add(n, capture.timeUsOf(n), idle, severity);
      }
      if (n % 64 === 0 && slicer.isDue) break;
    }
    this.settled = { frame: n, matches: matches.end, rows: rowStarts.end };
    this.reachedFrame = n;
  }

  private forgetDropped(): void {
    const { capture, matches, rowStarts } = this;
    const firstHeld = matches.positionOf(capture.firstFrame);
    if (firstHeld === matches.start) return;
    matches.dropBefore(firstHeld);
    // A fold that has lost only its start keeps its row.
    rowStarts.dropBefore(firstHeld === matches.end ? rowStarts.end : rowStarts.positionOf(firstHeld + 1) - 1);
    this.histogram.dropBefore(capture.timeUsOf(capture.firstFrame));
  }

  private add(n: number): void {
    const { capture, matches } = this;
    const previous = matches.end > matches.start ? matches.at(matches.end - 1) : 0;
    const extendsFold =
      previous > 0 && capture.isIdle(n) && capture.isIdle(previous) && !this.events.liesBetween(previous, n);
    if (!extendsFold) this.rowStarts.push(matches.end);
    matches.push(n);
  }

  private addUnsettled(): void {
    const last = Math.min(this.capture.lastFrame, this.settled.frame + MAX_UNSETTLED_FRAMES);
    for (let n = this.settled.frame + 1; n <= last; n++) {
      if (this.selects(n)) {
        if (this.isFreshPoll(n)) return;
        this.add(n);
      }
      this.reachedFrame = n;
    }
  }

  /** A plain RR poll that was sent a moment ago and is still the last frame on its port. */
  private isFreshPoll(n: number): boolean {
    const { capture } = this;
    if (Math.abs(this.clock.nowMs() - capture.timeUsOf(n) / 1000) > HOLD_POLL_MS) return false;
    // This comes first, since the frame itself may have to be read back from the disk.
    const port = capture.portOf(n);
    for (let later = n + 1; later <= capture.lastFrame; later++) if (capture.portOf(later) === port) return false;
    const frame = capture.frame(n);
    const control = controlOf(frame);
    return control?.type === 'RR' && control.pf && frame.direction === 'command' && frame.findings.length === 0;
  }
}
