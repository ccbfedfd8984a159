import type { ImportFormat } from '../importer.ts';
import { BitStream, CodingTrial } from './bit-stream.ts';

/** Line bits packed first bit lowest. Only the frames in them tell them from any other data. */
export const rawBits: ImportFormat = {
  name: 'raw',
  guessedAs: 'raw line bits',
  canBeForced: true,
  recognises: (start, { from }) => from === 'raw' || new CodingTrial(undefined).push(start).best.score.isProof,
  open: (sink, options) => new BitStream(sink, options),
};
