import { decodeTextFile } from '../../src-shared/base/text-encoding.ts';
import { LONGEST_REPLIES_FILE_BYTES, type Replies, parseReplies } from '../../src-shared/tester/replies.ts';
import type { FileScope } from '../system/file-scope.ts';
import { readNamedFile } from './read-file.ts';

export async function readReplies(files: FileScope, name: string): Promise<Replies> {
  return parseReplies(decodeTextFile(await readNamedFile(files, name, LONGEST_REPLIES_FILE_BYTES)), name);
}
