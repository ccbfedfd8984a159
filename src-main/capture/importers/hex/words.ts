// What the words around some bytes say: who sent them, and whether they are a frame at all.
import { FRAME_TYPES } from '../../../../src-shared/frame/control.ts';
import { type Direction, opposite } from '../../../../src-shared/frame/record.ts';
import type { Side } from '../importer.ts';

export interface Sender {
  side?: Side;
  direction?: Direction;
}

/** `plain` has nothing but a log's furniture around it; `named` has other words too; `prose` stands in a sentence. */
export type Standing = 'plain' | 'named' | 'prose';

const wordSet = (words: string): Set<string> => new Set(words.split(' '));

const SENT = wordSet(
  'tx txd sent send sends sending snd xmit xmt transmit transmitted transmitting out outgoing outbound output write writing wrote written wr',
);
const RECEIVED = wordSet(
  'rx rxd received receive receives receiving recv recvd rcv rcvd rec in incoming inbound input read reading rd got',
);
const PRIMARY = wordSet('primary pri prim master');
const SECONDARY = wordSet('secondary sec slave');
const COMMAND = wordSet('command cmd request req');
const RESPONSE = wordSet('response resp rsp reply answer');
const INITIALS: Partial<Record<string, Side>> = {
  t: 'sent',
  s: 'sent',
  w: 'sent',
  o: 'sent',
  r: 'received',
  i: 'received',
};
const FURNITURE = wordSet(
  'frame frames packet pkt data bytes byte hex raw buf buffer msg message pdu dump bytearray fromhex sdlc hdlc line port uart com tty dev ' +
    'debug dbg trace info verbose len length time ts timestamp dir direction fcs crc ok good bad poll final p f x h n r s ns nr ' +
    `static const unsigned char uint t new ${FRAME_TYPES.join(' ').toLowerCase()}`,
);
const SENTENCE_WORDS = wordSet(
  'the an we you he she it they is are was were be been and or but then that this these those which when if not no never should would ' +
    'could cannot will must may have has had expect expected expecting want wanted failed waiting instead see like than try please',
);
const PAIR = /([a-z][\w.]{0,30}) ?(<-+|<=+|←|<|-+>|=+>|→|>) ?([a-z][\w.]{0,30})/gi;
const ARROW = /<-+|<=+|<+|[←⇐⟵«◀]|-+>|=+>|>+|[→⇒⟶»▶]/;
const POINTS_LEFT = /^[<←⇐⟵«◀]/;

const wordsOf = (text: string): string[] =>
  text
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .match(/\p{L}+/gu) ?? [];
const roleOf = (word: string): Direction | undefined =>
  PRIMARY.has(word) || COMMAND.has(word)
    ? 'command'
    : SECONDARY.has(word) || RESPONSE.has(word)
      ? 'response'
      : undefined;
const isKnown = (word: string): boolean =>
  FURNITURE.has(word) || SENT.has(word) || RECEIVED.has(word) || !!roleOf(word);

/** Who sent the bytes that follow, and the words between that label and them. */
export function readLabel(text: string): { sender?: Sender; lead: string[] } {
  const unbracketed = text.replace(/<(\w+)>|<(?=Buffer)|<$/g, ' $1 ');
  const named = namedPair(unbracketed);
  if (named) return named;
  const words = wordsOf(unbracketed);
  // The commonest words count only if nothing plainer is there: "sent in 3 ms", "TX timed out".
  const isLabel = (word: string): boolean => SENT.has(word) || RECEIVED.has(word);
  let at = words.findIndex((word) => isLabel(word) && !/^(in|out|rd)$/.test(word));
  const arrow = ARROW.exec(unbracketed);
  if (at < 0 && !arrow) at = words.findIndex(isLabel);
  if (at >= 0) {
    const isSent = SENT.has(words[at]!);
    const speaker = words.slice(0, at).findLast((word) => PRIMARY.has(word) || SECONDARY.has(word));
    const role = speaker && roleOf(speaker);
    const side = `marked as ${isSent ? 'sent' : 'received'}`;
    return { sender: role ? { direction: isSent ? role : opposite(role) } : { side }, lead: words.slice(at + 1) };
  }
  if (arrow) {
    const side = `marked ${POINTS_LEFT.test(arrow[0]) ? '<-' : '->'}`;
    return { sender: { side }, lead: wordsOf(unbracketed.slice(arrow.index)) };
  }
  at = words.findLastIndex((word) => roleOf(word) !== undefined || word === 'dte' || word === 'dce');
  if (at >= 0) {
    const direction = roleOf(words[at]!);
    const sender = direction ? { direction } : { side: `from the ${words[at]!.toUpperCase()}` };
    return { sender, lead: words.slice(at + 1) };
  }
  // "S" and "I" are also kinds of frame, so only with a colon, or before a time as text2pcap has them.
  const initial = words.length === 1 && /\b[tr]\b|\b\w:|^[io] \t$/i.test(text) ? INITIALS[words[0]!] : undefined;
  return initial ? { sender: { side: `marked as ${initial}` }, lead: [] } : { lead: words };
}

/** `P>S`, `host -> terminal`. */
function namedPair(text: string): { sender: Sender; lead: string[] } | undefined {
  for (const { 0: whole, 1: left, 2: arrow, 3: right, index } of text.matchAll(PAIR)) {
    const [from, to] = (POINTS_LEFT.test(arrow!) ? [right!, left!] : [left!, right!]).map((name) => name.toLowerCase());
    const lead = wordsOf(text.slice(index + whole.length));
    const initials = { ps: 'command', ms: 'command', sp: 'response', sm: 'response' } as Partial<
      Record<string, Direction>
    >;
    const direction = from!.length === 1 ? initials[from! + to!] : roleOf(to!) && roleOf(from!);
    if (direction) return { sender: { direction }, lead };
    const areNames = [from!, to!].every((name) => !FURNITURE.has(name) && !SENT.has(name) && !RECEIVED.has(name));
    if (areNames) return { sender: { side: `from ${POINTS_LEFT.test(arrow!) ? right! : left!}` }, lead };
  }
  return undefined;
}

export function isSentence(text: string): boolean {
  return wordsOf(text).some((word) => SENTENCE_WORDS.has(word));
}

export function standingOf(before: string, lead: readonly string[], after: string): Standing {
  // A remark that is set apart may say anything.
  const trailing = /^[\]})>'",;\s]*$|^[\]})>'",;]*(\s\s|\t|\s*[-–—#/|;,(<[*=:])/.test(after) ? '' : after;
  if (isSentence(before) || isSentence(trailing) || /^[.?!](\s|$)/.test(after)) return 'prose';
  if (!wordsOf(trailing).slice(0, 1).every(isKnown)) return lead.every(isKnown) ? 'named' : 'prose';
  // A port's name, or a peer's, may come between the label and the bytes.
  const strangers = lead.filter(
    (word, i) =>
      !isKnown(word) && !/^(to|from|on|tty.*|usb|acm)$/.test(word) && !/^(to|from|on)$/.test(lead[i - 1] ?? ''),
  );
  return strangers.length === 0 || /^(frame|packet|pkt|pdu)$/.test(lead.at(-1)!) ? 'plain' : 'named';
}
