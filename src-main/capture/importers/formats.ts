import { UserError } from '../../../src-shared/base/user-error.ts';
import { IMPORT_FORMAT_NAMES } from '../../../src-shared/frame/reading.ts';
import { asyncBytes } from './bits/async-bytes.ts';
import { bitText } from './bits/bit-text.ts';
import { rawBits } from './bits/raw-bits.ts';
import { refuseForeignFormat } from './foreign-formats.ts';
import { hexText } from './hex/hex-text.ts';
import type { ImportFormat, ImportOptions } from './importer.ts';
import { saleaeCsv, sigrokCsv } from './logic/logic-csv.ts';
import { saleaeBinary } from './logic/saleae-binary.ts';
import { sigrok } from './logic/sigrok.ts';
import { vcd } from './logic/vcd.ts';
import { ownCsv } from './own/own-csv.ts';
import { ownJsonl } from './own/own-jsonl.ts';
import { ownText } from './own/own-text.ts';
import { pcap } from './pcap.ts';
import { pcapng } from './pcapng.ts';
import { sniffer } from './sniffer.ts';

/** The first that recognises a file reads it. */
const IMPORT_FORMATS: readonly ImportFormat[] = [
  pcap,
  pcapng,
  sniffer,
  sigrok,
  saleaeBinary,
  ownText,
  ownJsonl,
  ownCsv,
  vcd,
  sigrokCsv,
  saleaeCsv,
  bitText,
  asyncBytes,
  rawBits,
  // Any other text. It comes after raw bits, whose flags and idle are ~ and ÿ.
  hexText,
];

/** Whether these first bytes settle the format, whatever follows them. */
export function isUnmistakable(start: Uint8Array): boolean {
  return IMPORT_FORMATS.some((format) => format.guessedAs === undefined && format.recognises(start, {}));
}

export function formatOf(start: Uint8Array, options: ImportOptions): ImportFormat {
  if (start.length === 0) throw new UserError('is empty');
  const { from } = options;
  if (from === undefined) refuseForeignFormat(start);
  const formats = IMPORT_FORMATS.filter(({ name }) => from === undefined || name === from);
  const format =
    formats.find((candidate) => candidate.recognises(start, options)) ??
    formats.find(({ canBeForced }) => canBeForced && from !== undefined);
  if (format) return format;
  if (from !== undefined) throw new UserError(`does not start as a ${from} file does. Leave out --from.`);
  throw new UserError(
    'is not a capture that zscope recognises, and no frames show when its start is read as line bits. ' +
      `If you know its format, add --from ${IMPORT_FORMAT_NAMES.join('|')}.`,
  );
}
