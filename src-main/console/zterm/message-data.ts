// The forms in which a message's bytes may be typed.
import { parseHex } from '../../../src-shared/base/hex.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { encodeEbcdic } from '../../../src-shared/decode/ebcdic.ts';
import type { FileScope } from '../../system/file-scope.ts';
import { unquoted } from '../arguments.ts';
import { readNamedFile } from '../read-file.ts';

export const LONGEST_MESSAGE_BYTES = 8000;

/** By the letter before the quotes, as in `X'C1C2'`. */
const DATA_FORMS: Record<string, (text: string, files: FileScope) => Uint8Array | Promise<Uint8Array>> = {
  X: parseHex,
  E: (text) => encodeEbcdic(text),
  F: (name, files) => readNamedFile(files, name, LONGEST_MESSAGE_BYTES),
};

export async function parseData(text: string, files: FileScope): Promise<Uint8Array> {
  const form = /^.['"‘“]/.test(text) ? DATA_FORMS[text[0]!.toUpperCase()] : undefined;
  const inside = unquoted(form ? text.slice(1).trimEnd() : text);
  if (form && /^['"‘“]/.test(inside)) throw new UserError(`${text.slice(0, 2)} has no closing quote`);
  const data = form ? await form(inside, files) : new TextEncoder().encode(inside);
  if (data.length > LONGEST_MESSAGE_BYTES) {
    throw new UserError(`the message has ${data.length} bytes, and the most is ${LONGEST_MESSAGE_BYTES}`);
  }
  return data;
}
