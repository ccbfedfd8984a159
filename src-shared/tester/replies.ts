// Automatic replies: rules that answer a message by what it holds. docs/testing.md gives the format.
import { concatBytes } from '../base/bytes.ts';
import { counted, printable } from '../base/text.ts';
import { UserError } from '../base/user-error.ts';
import { type Word, bytesOf, cited, splitWords } from './words.ts';

const VERSION = '1';
export const LONGEST_REPLIES_FILE_BYTES = 1024 * 1024;
const MOST_RULES = 1000;
/** These keep the search for a rule, and the replies to one message, short beside a poll. */
const LONGEST_PATTERN_BYTES = 1024;
const MOST_REPLY_WORDS = 64;
const MOST_ERRORS_SHOWN = 10;

const PLACES = ['is', 'starts', 'ends', 'contains'] as const;
const ANY_BYTE = -1;

/** Bytes of its own, or a stretch of the message that it answers. */
type ReplyPart = Uint8Array | { start: number; end?: number };

interface ReplyRule {
  place: (typeof PLACES)[number];
  pattern: number[];
  /** Each is one message. */
  replies: ReplyPart[][];
}

export interface Replies {
  /** `echo`, or the file's name. */
  name: string;
  rules: ReplyRule[];
}

export const ECHO: Replies = { name: 'echo', rules: [{ place: 'starts', pattern: [], replies: [[{ start: 0 }]] }] };

/** The answers of the first rule that matches; none if no rule does. */
export function repliesTo(message: Uint8Array, { rules }: Replies): Uint8Array[] {
  const fill = (part: ReplyPart): Uint8Array => ('start' in part ? message.subarray(part.start, part.end) : part);
  return rules.find((rule) => matches(rule, message))?.replies.map((parts) => concatBytes(parts.map(fill))) ?? [];
}

function matches({ place, pattern }: ReplyRule, message: Uint8Array): boolean {
  const spare = message.length - pattern.length;
  if (spare < 0 || (place === 'is' && spare > 0)) return false;
  for (let at = place === 'ends' ? spare : 0; at <= (place === 'starts' ? 0 : spare); at++) {
    if (pattern.every((byte, i) => byte === ANY_BYTE || byte === message[at + i])) return true;
  }
  return false;
}

/** Throws one UserError that lists the mistakes, each as `name:line: cause`. */
export function parseReplies(text: string, name: string): Replies {
  const rules: ReplyRule[] = [];
  const errors: string[] = [];
  const file = printable(name);
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    try {
      // DOS editors end a file with Ctrl-Z.
      const words = splitWords(line.endsWith('\x1a') ? line.slice(0, -1) : line);
      if (isPlain(words[0], 'version')) checkVersion(words);
      else if (words.length > 0) rules.push(parseRule(words));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      if (errors.push(`${file}:${index + 1}: ${error.message}`) === MOST_ERRORS_SHOWN) break;
    }
  }
  if (errors.length > 0) throw new UserError(errors.join('\n'));
  if (rules.length === 0) throw new UserError(`${file} has no rules. One looks like "PING" -> "PONG"`);
  if (rules.length > MOST_RULES) throw new UserError(`${file} has more than ${counted(MOST_RULES, 'rule')}`);
  return { name, rules };
}

function isPlain(word: Word | undefined, text: string): boolean {
  return word !== undefined && !word.form && word.text.toLowerCase() === text;
}

function checkVersion(words: readonly Word[]): void {
  if (words.length === 2 && isPlain(words[1], VERSION)) return;
  throw new UserError(`this zscope reads only version ${VERSION} of reply rules`);
}

function parseRule(words: readonly Word[]): ReplyRule {
  const arrow = words.findIndex((word) => isPlain(word, '->'));
  if (arrow < 0) throw new UserError('a rule needs -> between what to match and the reply, as in "PING" -> "PONG"');
  return { ...parseMatch(words.slice(0, arrow)), replies: parseReplyList(words.slice(arrow + 1)) };
}

function parseMatch(words: readonly Word[]): Omit<ReplyRule, 'replies'> {
  if (words.length === 1 && isPlain(words[0], 'any')) return { place: 'starts', pattern: [] };
  const place = PLACES.find((name) => isPlain(words[0], name));
  const data = words.slice(place ? 1 : 0);
  if (data.length === 0) throw new UserError('there is nothing to match before ->. For every message, write any');
  const pattern = data.flatMap(patternOf);
  if (pattern.length <= LONGEST_PATTERN_BYTES) return { place: place ?? 'is', pattern };
  throw new UserError(`a rule matches at most ${counted(LONGEST_PATTERN_BYTES, 'byte')}`);
}

function patternOf(word: Word): number[] {
  if (!word.form) {
    throw new UserError(`${cited(word.text)} is not any, ${PLACES.join(', ')} or data: "text", E'text' or X'C1 C2'`);
  }
  if (word.form !== 'hex') return [...bytesOf(word)];
  return word.text.split('??').flatMap((text, index) => [...(index > 0 ? [ANY_BYTE] : []), ...bytesOf({ text })]);
}

function parseReplyList(words: readonly Word[]): ReplyPart[][] {
  if (words.length === 1 && isPlain(words[0], 'nothing')) return [];
  if (words.length > MOST_REPLY_WORDS) throw new UserError(`a reply has at most ${MOST_REPLY_WORDS} parts`);
  const replies: ReplyPart[][] = [[]];
  for (const word of words) {
    if (isPlain(word, ',')) replies.push([]);
    else replies.at(-1)!.push(partOf(word));
  }
  if (replies.every((parts) => parts.length > 0)) return replies;
  throw new UserError('a reply is missing after -> or a comma. For no reply, write nothing');
}

function partOf(word: Word): ReplyPart {
  if (word.form) return bytesOf(word);
  if (isPlain(word, 'echo')) return { start: 0 };
  const [, offset, length = '1'] = /^\[(\d{1,5})(?::(\d{0,5}))?\]$/.exec(word.text) ?? [];
  if (offset) return { start: Number(offset), end: length ? Number(offset) + Number(length) : undefined };
  throw new UserError(`${cited(word.text)} is not echo, [offset:length] or data: "text", E'text' or X'C1 C2'`);
}
