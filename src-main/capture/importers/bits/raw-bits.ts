import { type ImportFormat, RECOGNITION_BYTES } from '../importer.ts';
import { BitStream, CodingTrial } from './bit-stream.ts';

/** Mark, or flags in either encoding at any alignment: a byte with one, two, or no bits unlike the rest. */
function isLongIdle(start: Uint8Array): boolean {
  const ones = start[1]?.toString(2).replaceAll('0', '').length ?? 0;
  return (
    start.length === RECOGNITION_BYTES &&
    (ones === 1 || ones >= 6) &&
    start.subarray(1).every((byte) => byte === start[1])
  );
}

/** Line bits packed first bit lowest. Only the frames in them tell them from any other data. */
export const rawBits: ImportFormat = {
  name: 'raw',
  guessedAs: 'raw line bits',
  canBeForced: true,
  recognises: (start, { from }) =>
    from === 'raw' || isLongIdle(start) || new CodingTrial().push(start).best.score.isProof,
  open: (sink, options) => new BitStream(sink, options),
};
