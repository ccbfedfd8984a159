// One line of a log, taken apart. Whether its bytes are a frame is decided later, among the other lines.
import { findByteLiteral } from './byte-literal.ts';
import { type ByteRun, findHexRun } from './hex-run.ts';
import { type Stamp, takeStamp } from './timestamps.ts';
import { type Sender, type Standing, isSentence, readLabel, standingOf } from './words.ts';

export interface Row extends ByteRun {
  standing: Standing;
  /** The column of the first character on the line. */
  indent: number;
}

export interface LogLine {
  line: number;
  text: string;
  stamp?: Stamp;
  sender?: Sender;
  row?: Row;
  /** It holds no bytes, and nothing that a reader would miss: it is blank, or a heading for the bytes below. */
  isFurniture: boolean;
  /** The net number of brackets that it opens. */
  opens: number;
}

const anyOf = (flags: string, ...patterns: RegExp[]): RegExp =>
  new RegExp(patterns.map(({ source }) => source).join('|'), flags);

const COLOUR = /\p{Cc}\[[\d;]*[a-zA-Z]/gu;
const COMMENT_LINE = /^\s*(?:#(?!\d)|\/\/|;|--\s|REM\s)/;
const DUMP_ROW = /^\s*(?:0x)?0[0-9a-f]{3,7}h?:?\s+[0-9a-f]{2}(?:[0-9a-f]{2})*(?:\s|$)/i;
/** Numbers that say what they are. */
const QUANTITY = anyOf(
  'gi',
  /(?<![\w.])\d{1,9} ?(?:bytes?|octets?|bits?|frames?|packets?|chars?|ms|us|baud|bps)\b/,
  /\b(?:len|length|size)[ =:]{1,3}\d{1,9}\b/,
  /\b(?:count|port|line|channel|ch|pid|seq|n|ns|nr|fd)(?: ?= ?\d{1,9}\b| \d{1,9}(?=[:,)\]]))/,
  /\b(?:addr|address|station)[ =:]{1,2}(?:0x)?([0-9a-f]{2})\b(?=\W{1,3}(?:7e ?)?(?:0x)?\1)/,
  /(?<![\w.])\d{1,3}(?:\.\d{1,3}){3}(?::\d+)?(?![\w.])/,
  /(?<![\w.])#\d+|(?<=\w)\[\d*\]/,
);
/** Between two arrays, two quoted strings, or a frame and the next label. */
const BETWEEN_FRAMES = anyOf(
  'i',
  /(?<=\w\w[\s,]{0,2}[}\]]\s{0,2},)(?=\s{0,2}[{[]\s?\w\w[\w\s,]{2})/,
  /(?<="[0-9a-f ]{4,600}",)(?=\s?"[0-9a-f ]{4})/,
  /(?=[tr]x:? [0-9a-f]{2})(?<=\b[0-9a-f]{2}[ ,;]{1,3})(?<=[tr]x\b.{6,600})/,
);
/** A mistyped byte, or bytes left out, beside the run: it is then only a part of a frame. */
const BROKEN_AFTER =
  /^,? (?:\S{1,3},? (?:0x)?[0-9a-f]{2}\b|(?:[0-9a-f]{1}|\d[a-z]|[a-eg-z]\d|\d[0-9a-f]{2})\s*$)|^ ?(?:\.\.\.|…)(?:\s|$)|^,? ?0x/i;
const BROKEN_BEFORE = /(?:^|\s)(?:0x)?[a-f]\d,? \w{1,4},? $/i;

/** Usually one part; several if the line holds several frames. */
export function parseLogLine(text: string, line: number): LogLine[] {
  if (text === '') return [{ line, text, isFurniture: true, opens: 0 }];
  const clean = text
    .replace(COLOUR, '')
    .replace(/[^\S\t ]/g, ' ')
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"');
  if (COMMENT_LINE.test(clean)) return [{ line, text, isFurniture: false, opens: 0 }];
  if (DUMP_ROW.test(clean)) {
    const run = findHexRun(clean);
    if (run?.number !== undefined && !/\s\w\w\s.*[g-z]/i.test(run.before)) {
      return [{ line, text, row: { ...run, standing: 'plain', indent: 0 }, isFurniture: false, opens: 0 }];
    }
  }
  return (clean.includes('\\x') ? [clean] : clean.split(BETWEEN_FRAMES)).map((part) => ({
    line,
    text,
    ...parsePart(part),
  }));
}

function parsePart(text: string): Omit<LogLine, 'line' | 'text'> {
  const literal = findByteLiteral(text);
  if (literal === 'unreadable') return { isFurniture: false, opens: 0 };
  const code = literal ? literal.before : text.replace(/\/\*.{0,200}?\*\/|\s(?:\/\/|#(?!\d)).*|\(byte\) ?/g, '');
  const { stamp, rest } = takeStamp(code.replace(/(?<=0x[0-9a-f]{2})(?=0x)/gi, ' '));
  const words = rest.replace(QUANTITY, '\t');
  const run = literal ? { ...literal, before: words } : findHexRun(words);
  const opens = literal ? 0 : bracketsOpened(words);
  if (!run) return { stamp, opens, ...headingOf((stamp ? words : code).slice(0, 300)) };

  const { before, after } = run;
  const { sender = senderAfter(text, after), lead } = readLabel(before);
  const isDump = /^0\w{3}/.test(run.number ?? '');
  const isBroken = !literal && !isDump && (BROKEN_AFTER.test(after) || BROKEN_BEFORE.test(before));
  if (isBroken) return { stamp, opens, isFurniture: false };
  const isArray = /[={[]\s*[{[]\s*$/.test(before) && !run.doubt && !run.isJoined;
  const standing = isArray ? 'plain' : standingOf(before, lead, isDump ? '' : after);
  return { stamp, sender, row: { ...run, standing, indent: text.search(/\S/) }, opens, isFurniture: false };
}

/** `C1 93 (TX)`, `{0xc1, 0x93}, // RX`. */
function senderAfter(text: string, after: string): Sender | undefined {
  const label = /^\W*([tr]x|sent|received)\b/i.exec(after) ?? /(?:\/\/|\/\*|#) ?([tr]x)\b/i.exec(text);
  return label ? readLabel(label[1]!).sender : undefined;
}

function headingOf(words: string): Pick<LogLine, 'sender' | 'isFurniture'> {
  const { sender, lead } = readLabel(words);
  const isHeading = !isSentence(words) && standingOf('', lead, '') === 'plain';
  return sender && isHeading ? { sender, isFurniture: true } : { isFurniture: !/[\p{L}\d]/u.test(words) };
}

function bracketsOpened(text: string): number {
  return text.replace(/[^{[]+/g, '').length - text.replace(/[^}\]]+/g, '').length;
}
