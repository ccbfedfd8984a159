import { type FrameSpan, MAX_COPIED_ROWS } from '../../../src-shared/api/trace.ts';
import { toSpacedHex } from '../../../src-shared/base/hex.ts';
import { counted } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { Capture } from '../../capture/contract.ts';
import { forEachInSlices } from '../../system/slices.ts';
import { type Selection, selector } from './selection.ts';

const MAX_COPIED_BYTES = 1_000_000;

/** A line of hex for each frame. */
export async function frameBytes(
  capture: Capture,
  selection: Selection,
  { first, last }: FrameSpan,
  signal: AbortSignal,
): Promise<string[]> {
  const selects = selector(capture, selection);
  const lines: string[] = [];
  let size = 0;
  function add(n: number): void {
    if (n < capture.firstFrame || !selects(n)) return;
    const { bytes } = capture.frame(n).record;
    size += bytes.length;
    if (lines.push(toSpacedHex(bytes)) <= MAX_COPIED_ROWS && size <= MAX_COPIED_BYTES) return;
    const most = `${counted(MAX_COPIED_ROWS, 'frame')} or ${counted(MAX_COPIED_BYTES, 'byte')}`;
    throw new UserError(`a copy holds ${most} at most. Select fewer, or export them.`);
  }
  await forEachInSlices(first, Math.min(last, capture.lastFrame), add, { signal });
  return lines;
}
