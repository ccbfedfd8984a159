// A comment on a live line comes after its frame is on disk, where the frame's block cannot grow. So a recording
// keeps room before its frames for a table of comments, which is rewritten in place and which a reader meets first.
import { concatBytes } from '../../../src-shared/base/bytes.ts';

/** Each comment by its frame's place in the section, from 1. */
export type CommentTable = ReadonlyMap<number, string>;

function isEntry(entry: unknown): entry is [number, string] {
  const [n, comment, ...rest] = Array.isArray(entry) ? (entry as unknown[]) : [];
  return Number.isSafeInteger(n) && (n as number) >= 1 && typeof comment === 'string' && rest.length === 0;
}

/** A little-endian length, then JSON. */
export function encodeCommentTable(table: CommentTable): Uint8Array {
  const json = Buffer.from(JSON.stringify([...table]));
  const length = Buffer.alloc(4);
  length.writeUint32LE(json.length);
  return concatBytes([length, json]);
}

export function parseCommentTable(json: string): CommentTable | undefined {
  try {
    const entries: unknown = JSON.parse(json);
    return Array.isArray(entries) && entries.every(isEntry) ? new Map(entries) : undefined;
  } catch {
    return undefined;
  }
}
