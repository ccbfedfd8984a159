import { decodeTextFile, detectTextEncoding } from '../base/text-encoding.ts';
import { UserError } from '../base/user-error.ts';

/** One stray byte would have a UTF-8 file read as Windows-1252, and its accents would go on the line as other bytes. */
function refuseMixedEncodings(bytes: Uint8Array, name: string): void {
  if (detectTextEncoding(bytes) !== 'windows-1252') return;
  const text = new TextDecoder().decode(bytes);
  if (!/[\u0080-\ufffc]/.test(text)) return;
  const line = text.slice(0, text.indexOf('\ufffd')).split(/\r\n?|\n/).length;
  throw new UserError(`${name}:${line}: a byte here is not UTF-8, though other text in the file is. Save it as UTF-8`);
}

export function decodeRepliesFile(bytes: Uint8Array, name: string): string {
  refuseMixedEncodings(bytes, name);
  return decodeTextFile(bytes);
}
