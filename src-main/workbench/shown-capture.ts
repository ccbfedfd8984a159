import type { CaptureState } from '../../src-shared/api/captures.ts';
import type { Clock } from '../../src-shared/base/clock.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import type { Capture } from '../capture/contract.ts';
import { RecentlyUsed } from './trace/recently-used.ts';
import type { Selection } from './trace/selection.ts';
import { Trace } from './trace/trace.ts';

/** The index of a view takes up to 8 bytes a frame. */
const MAX_VIEWS = 6;
/** For this long after the newest frame, rows can change with time alone: a poll that was held back appears. */
const LIVELY_MS = 1000;

export type CaptureFacts = Pick<
  CaptureState,
  'title' | 'kind' | 'loading' | 'notes' | 'problem' | 'limitBytes' | 'hasUnsavedComments'
>;

/** A capture that the window can show, with the views that have been built on it. */
export class ShownCapture {
  private readonly traces = new RecentlyUsed<string, Trace>(MAX_VIEWS);
  private readonly closing = new AbortController();
  /** Remembered, so that relative times hold still when a recording drops its start. */
  private startUs: number | undefined;
  private profile: CaptureState['profile'];
  private revision = 0;
  private revisedFor = '';

  constructor(
    readonly id: number,
    readonly capture: Capture,
    readonly facts: CaptureFacts,
    private readonly clock: Clock,
    private readonly dispose: () => Promise<void>,
  ) {}

  /** Work on the capture must stop when this aborts. */
  get closed(): AbortSignal {
    return this.closing.signal;
  }

  trace({ port, filter = '' }: Selection): Trace {
    const make = (): Trace => new Trace(this.capture, { port, filter }, this.clock, this.closed);
    return this.traces.get(JSON.stringify([port, filter]), make);
  }

  setComment(n: number, text: string): void {
    this.capture.setComment(n, text);
    if (this.facts.kind === 'file') this.facts.hasUnsavedComments = true;
    // A view that filters on comments has judged this frame already.
    this.traces.forget((key) => /comment/i.test(key));
    this.revision++;
  }

  state(): CaptureState {
    const { id, capture } = this;
    const { firstFrame, lastFrame, settledFrame, badFcsCount, lostCount } = capture;
    const extent = `${firstFrame} ${settledFrame} ${lastFrame} ${capture.events.revision}`;
    const newest = lastFrame >= firstFrame ? capture.frame(lastFrame) : undefined;
    const isLively = newest && Math.abs(this.clock.nowMs() - newest.record.timeUs / 1000) < LIVELY_MS;
    if (extent !== this.revisedFor || isLively) this.revision++;
    this.revisedFor = extent;
    // Each station has its own profile, and a poll of a silent one must not turn an SNA line into plain data.
    if (newest && (newest.profile !== 'plain' || !this.profile)) this.profile = newest.profile;
    return {
      ...{ id, ...this.facts, ports: [...capture.ports], firstFrame, lastFrame, badFcsCount, lostCount },
      revision: this.revision,
      startUs: (this.startUs ??= newest && capture.timeUsOf(firstFrame)),
      modulo: newest?.modulo,
      profile: this.profile,
    };
  }

  close(): Promise<void> {
    this.closing.abort(new UserError(`${this.facts.title} has been closed`));
    return this.dispose();
  }
}
