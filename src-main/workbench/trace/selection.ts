import { type FrameFilter, compileFilter } from '../../../src-shared/decode/filter/compile.ts';
import type { Capture } from '../../capture/contract.ts';

/** Which frames a view or an export takes. */
export interface Selection {
  port?: string;
  filter?: string;
}

export function frameTest({ port, filter = '' }: Selection): FrameFilter {
  const passes = compileFilter(filter);
  return (frame) => (port === undefined || frame.record.port === port) && passes(frame);
}

/** The same test by frame number. It reads a frame from disk only if it must. */
export function selector(capture: Capture, { port, filter = '' }: Selection): (n: number) => boolean {
  const passes = filter.trim() === '' ? undefined : compileFilter(filter);
  return (n) => (port === undefined || capture.portOf(n) === port) && (!passes || passes(capture.frame(n)));
}
