import { counted } from '../../src-shared/base/text.ts';
import type { ActiveFault } from '../../src-shared/frame/faults.ts';
import { formatFault } from '../../src-shared/tester/fault-text.ts';

/** `Fault 2: drop every=5 (3 hits)`. */
export function faultLine({ id, fault, hits }: ActiveFault): string {
  return `Fault ${id}: ${formatFault(fault)} (${counted(hits, 'hit')})`;
}
