import type { TraceSubject, TraceView } from '../../../src-shared/api/trace.ts';
import type { ShownCapture } from '../shown-capture.ts';
import { requireFrame } from './frame-row.ts';
import { selector } from './selection.ts';

type Uncovering = ReturnType<TraceSubject['calls']['uncover']>;

/** Gives up only as much of a view as hides the frame. */
export async function uncover(shown: ShownCapture, view: TraceView, n: number): Promise<Uncovering> {
  const { capture } = shown;
  requireFrame(capture, n);
  const port = view.port === undefined ? undefined : capture.portOf(n);
  const filter = selector(capture, { filter: view.filter })(n) ? view.filter : undefined;
  const fold = view.foldIdle && capture.isIdle(n) ? await shown.trace({ port, filter }).foldOf(n) : undefined;
  return { port, filter, fold };
}
