// Finds the bytes on a line, and keeps offsets, counts and text columns out of them.
import { asciiText, ebcdicText } from '../../../../src-shared/decode/ebcdic.ts';

export interface ByteRun {
  bytes: Uint8Array;
  before: string;
  after: string;
  /** The digits just before the bytes: an offset, a count or a frame's number. */
  number?: string;
  /** Written as one word, rather than byte by byte. */
  isJoined: boolean;
  /** The bytes may as well be numbers or words. */
  doubt?: 'digits' | 'letters';
}

interface Group {
  digits: string;
  /** With 0x or the like. */
  isMarked: boolean;
  start: number;
  end: number;
  /** What stands between it and the group before. */
  gap: string;
}

const GROUP = /(?<!\w)(?:(?:0x|\$)([0-9a-f]+)u?|([0-9a-f]+)(h)?)(?!\w)/gi;
const GAP = /^(?:[\s,:;|'"<>[\]{}()_-]{1,80}|\.)$/;
const WIDEST_TEXT_COLUMN = 64;

const isDecimal = ({ digits, isMarked }: Group): boolean => !isMarked && /^\d+$/.test(digits);
const lettersAndDigits = (text: string): string => text.replace(/[^a-z0-9]+/gi, '');

/** The longest run of hex on a line. */
export function findHexRun(line: string): ByteRun | undefined {
  let best: ByteRun | undefined;
  let groups: Group[] = [];
  const endRun = (): void => {
    const run = groups.length > 0 ? runOf(groups, line) : undefined;
    if (run && (!best || weightOf(run) > weightOf(best))) best = run;
    groups = [];
  };
  for (const { 0: whole, 1: marked, 2: plain, 3: suffix, index } of line.matchAll(GROUP)) {
    const digits = marked?.length === 1 ? `0${marked}` : (marked ?? plain!.replace(suffix ? /^0(?=..$)/ : /^$/, ''));
    const gap = line.slice(groups.at(-1)?.end ?? index, index);
    if (digits.length % 2 !== 0 || !GAP.test(gap)) endRun();
    if (digits.length % 2 !== 0) continue;
    groups.push({ digits, isMarked: (marked ?? suffix) !== undefined, start: index, end: index + whole.length, gap });
  }
  endRun();
  return best;
}

function weightOf({ bytes, doubt, number = '' }: ByteRun): number {
  return bytes.length + (doubt ? 0 : 0.5) + (/^0\w{3}/.test(number) ? 1 : 0);
}

function runOf(all: Group[], line: string): ByteRun {
  let first = 0;
  const isSpaced = all.some((group, i) => group.gap === ' ' && all[i - 1]?.digits.length === group.digits.length);
  const usualGap = isSpaced ? ' ' : all.at(-1)!.gap;
  while (first + 1 < all.length && isLeadingNumber(all[first]!, all[first + 1]!, all.length - first, usualGap)) first++;
  const before = line.slice(Math.max(0, all[first]!.start - 300), all[first]!.start);
  const number =
    first > 0 ? all[first - 1]!.digits : /(?<![\w.])(?:0x)?(\d[0-9a-f]{0,15})h?[:\])]?\s+$/i.exec(before)?.[1];
  const groups = all.slice(first, endOfBytes(all, first, line, usualGap));
  const digits = groups.map((group) => group.digits).join('');
  const bytes: Uint8Array = Buffer.from(digits, 'hex');
  // hexdump and od -x have seven-digit offsets, and show 16-bit words with their low byte last.
  if (number?.length === 7 && /^\s*\w{7} $/.test(before) && groups.every((group) => group.digits.length === 4)) {
    Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).swap16();
  }
  const { end, isMarked } = groups.at(-1)!;
  const doubt = isMarked ? undefined : /^\d+$/.test(digits) ? 'digits' : /\d/.test(digits) ? undefined : 'letters';
  const isJoined = groups.length === 1 && bytes.length > 1;
  return { bytes: new Uint8Array(bytes), before, after: line.slice(end, end + 300), number, isJoined, doubt };
}

/** Whether a group is set apart from the bytes that follow, or is written differently from them. */
function isLeadingNumber(group: Group, next: Group, groupsLeft: number, usualGap: string): boolean {
  const { digits } = group;
  if (/^:\s+$/.test(next.gap) && (isDecimal(group) || digits.endsWith('0') || next.gap !== usualGap)) return true;
  // "[C1] C1 93" names the station first.
  const startsFrame = !/^7e/i.test(digits) && (next.digits.startsWith(digits) || /^7e/i.test(next.digits));
  const isAddressAgain = startsFrame && (next.gap !== usualGap || next.digits.length > digits.length);
  if (/[\]):]/.test(next.gap) && isAddressAgain) return true;
  if (/^00\w{0,5}0$/.test(digits) && digits.length >= 4) return true;
  if (!isDecimal(group)) return digits.length >= 4 && digits[0] === '0' && /^\s\s/.test(next.gap);
  if (next.isMarked || (next.gap !== usualGap && groupsLeft > 2)) return true;
  if (digits.length === next.digits.length) return digits.length > 2 && groupsLeft === 2 && next.gap !== ' ';
  return next.gap !== ' ' || (digits.length > next.digits.length && groupsLeft > 2);
}

/** The index of the first group that belongs to a text column or a trailing number. */
function endOfBytes(groups: Group[], first: number, line: string, usualGap: string): number {
  let digits = groups[first]!.digits;
  for (let i = first + 1; i < groups.length; i++) {
    const group = groups[i]!;
    const { gap } = group;
    const count = digits.length / 2;
    if (gap !== usualGap || i === first + 1 || count % 8 === 0) {
      const rest = line.length - group.start <= 2 * WIDEST_TEXT_COLUMN ? line.slice(group.start).trim() : undefined;
      if (rest !== undefined && count <= WIDEST_TEXT_COLUMN && /\s/.test(gap) && spellsOut(rest, digits, gap)) return i;
      const fitsColumn = rest !== undefined && rest.length <= count + 2;
      if (
        gap !== usualGap &&
        fitsColumn &&
        (/\s{4}|[|>]/.test(gap) || (count >= 16 && /^\s\s/.test(gap) && !/^(\w\w\s*)+$/.test(rest)))
      )
        return i;
    }
    const isRowGap = /^ {1,2}$/.test(gap) || (count % 4 === 0 && /^[ |-]{1,3}$/.test(gap));
    const differs = gap !== usualGap || (gap !== ' ' && group.digits.length !== groups[i - 1]!.digits.length);
    if (differs && !isRowGap && count >= 2 && groups.length - i <= 2 && groups.slice(i).every(isDecimal)) {
      if (groups[i + 1]?.gap !== ' ') return i;
    }
    digits += group.digits;
  }
  return groups.length;
}

/** Whether some text is what the bytes say in ASCII or EBCDIC. */
function spellsOut(text: string, digits: string, gap: string): boolean {
  const bytes = Buffer.from(digits, 'hex');
  if (gap === ' ' && text.length < bytes.length - 1) return false;
  const shown = lettersAndDigits(text);
  return shown === lettersAndDigits(asciiText(bytes)) || shown === lettersAndDigits(ebcdicText(bytes));
}
