import { decodeTextFile, detectTextEncoding } from '../../src-shared/base/text-encoding.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { LONGEST_REPLIES_FILE_BYTES, type Replies, parseReplies } from '../../src-shared/tester/replies.ts';
import type { FileScope } from '../system/file-scope.ts';
import { readNamedFile } from './read-file.ts';

/** One stray byte would have a UTF-8 file read as Windows-1252, and its accents would go on the line as other bytes. */
function refuseMixedEncodings(bytes: Uint8Array, name: string): void {
  if (detectTextEncoding(bytes) !== 'windows-1252') return;
  const text = new TextDecoder().decode(bytes);
  if (!/[\u0080-\ufffc]/.test(text)) return;
  const line = text.slice(0, text.indexOf('\ufffd')).split(/\r\n?|\n/).length;
  throw new UserError(`${name}:${line}: a byte here is not UTF-8, though other text in the file is. Save it as UTF-8`);
}

export async function readReplies(files: FileScope, name: string): Promise<Replies> {
  const bytes = await readNamedFile(files, name, LONGEST_REPLIES_FILE_BYTES);
  refuseMixedEncodings(bytes, name);
  return parseReplies(decodeTextFile(bytes), name);
}
