import { compileFilter } from '../../../src-shared/decode/filter/compile.ts';
import type { Capture } from '../../capture/contract.ts';

/** Which frames a view takes. */
export interface Selection {
  port?: string;
  filter?: string;
}

/** Tests a frame by its number. It reads the frame from disk only if it must. */
export function selector(capture: Capture, { port, filter = '' }: Selection): (n: number) => boolean {
  const passes = filter.trim() === '' ? undefined : compileFilter(filter);
  return (n) => (port === undefined || capture.portOf(n) === port) && (!passes || passes(capture.frame(n)));
}
