// Line bits written as 0 and 1, in the order in which they were sent.
import type { ImportFormat, ImportOptions, ReportingSink, Steps } from '../importer.ts';
import { LineImporter, startLines } from '../text-lines.ts';
import { BitStream, CodingTrial } from './bit-stream.ts';

const BITS_AND_SEPARATORS = /^[01\s_,;|'"[\]-]*$/;
const LABELLED_BITS = /^[^#/]{1,40}?[:=]\s*(?:0b)?([01][01\s_]{15,})$/;
const BLOCK_BYTES = 8192;
/** Fewer bits than this, with no frame among them, may as well be hex. */
const CONVINCING_BITS = 256;

/** The line's bits without anything else; undefined if it is not a line of bits. */
function bitsOf(line: string): string | undefined {
  const text = line.replace(/\s(?:#|\/\/).*/, '').replace(/\b0b(?=[01])/g, '');
  return (BITS_AND_SEPARATORS.test(text) ? text : LABELLED_BITS.exec(text)?.[1])?.replace(/[^01]+/g, '');
}

function pack(bits: string): Uint8Array {
  const levels = new Uint8Array(Math.ceil(bits.length / 8));
  for (let i = 0; i < bits.length; i++) levels[i >> 3]! |= (bits.charCodeAt(i) & 1) << (i & 7);
  return levels;
}

class BitTextImporter extends LineImporter {
  private readonly stream: BitStream;
  private bits = '';

  constructor(
    private readonly sink: ReportingSink,
    options: ImportOptions,
    start: Uint8Array,
  ) {
    super(start);
    this.stream = new BitStream(sink, options);
  }

  protected readLine(text: string): Steps | void {
    const bits = bitsOf(text);
    if (bits === undefined) return this.sink.skippedLine(this.line, text);
    this.bits += bits;
    if (this.bits.length >= 8 * BLOCK_BYTES) return this.pushBits();
  }

  protected override readablePart(text: string): number {
    return bitsOf(text) === undefined ? 0 : text.length;
  }

  *flush(): Steps {
    yield* this.pushBits() ?? [];
    yield* this.stream.flush() ?? [];
  }

  protected *finish(): Steps {
    yield* this.pushBits() ?? [];
    yield* this.stream.end();
  }

  private pushBits(): Steps | void {
    const { bits } = this;
    this.bits = '';
    return this.stream.push(pack(bits), bits.length);
  }
}

export const bitText: ImportFormat = {
  name: 'bits',
  guessedAs: 'a bit string',
  canBeForced: true,
  recognises(start) {
    const lines = startLines(start);
    const bits = lines.map((line) => bitsOf(line) ?? '').join('');
    const { score } = new CodingTrial().push(pack(bits), bits.length).best;
    const isMostlyBits = bits.length > lines.join('').replace(/\W+/g, '').length * 0.8;
    return (
      score.isProof || (isMostlyBits && (score.isFramed || bits.includes('01111110') || bits.length >= CONVINCING_BITS))
    );
  },
  open: (sink, options, start) => new BitTextImporter(sink, options, start),
};
