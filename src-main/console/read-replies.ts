import { LONGEST_REPLIES_FILE_BYTES, type Replies, parseReplies } from '../../src-shared/tester/replies.ts';
import { decodeRepliesFile } from '../../src-shared/tester/replies-file.ts';
import type { FileScope } from '../system/file-scope.ts';
import { readNamedFile } from './read-file.ts';

export async function readReplies(files: FileScope, name: string): Promise<Replies> {
  const bytes = await readNamedFile(files, name, LONGEST_REPLIES_FILE_BYTES);
  return parseReplies(decodeRepliesFile(bytes, name), name);
}
