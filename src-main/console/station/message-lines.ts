// Messages as lines of a pipe, in text or in hex.
import { isUtf8 } from 'node:buffer';
import { hexByte, parseHex, toHex } from '../../../src-shared/base/hex.ts';
import { counted, printable } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { MAX_MESSAGE_BYTES } from '../../mux/contract.ts';

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
/** The longest message, written as `0xC1, `. */
const LONGEST_LINE_BYTES = 6 * MAX_MESSAGE_BYTES;

/** Gives each line without its end. One over the limit is cut, but stays over it. */
export async function* linesOf(input: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let rest = Buffer.alloc(0);
  for await (const chunk of input) {
    rest = Buffer.concat([rest, chunk]);
    for (let end = rest.indexOf(LINE_FEED); end >= 0; end = rest.indexOf(LINE_FEED)) {
      yield rest.subarray(0, rest[end - 1] === CARRIAGE_RETURN ? end - 1 : end);
      rest = rest.subarray(end + 1);
    }
    rest = rest.subarray(0, LONGEST_LINE_BYTES + 2);
  }
  if (rest.length > 0) yield rest;
}

export function messageOfLine(line: Buffer, hex: boolean): Uint8Array {
  const message = hex && line.length <= LONGEST_LINE_BYTES ? parseHex(line.toString()) : line;
  if (message.length > MAX_MESSAGE_BYTES) {
    throw new UserError(`a message holds at most ${counted(MAX_MESSAGE_BYTES, 'byte')}`);
  }
  return message;
}

/** Whatever is not text is written as `\xNN`, so that a message stays one line and cannot steer a terminal. */
export function lineOfMessage(message: Uint8Array, hex: boolean): string {
  if (hex) return toHex(message);
  const text = isUtf8(message)
    ? Buffer.from(message).toString()
    : Array.from(message, (byte) => (byte < 0x80 ? String.fromCharCode(byte) : `\\x${hexByte(byte)}`)).join('');
  return text.split('\t').map(printable).join('\t');
}
