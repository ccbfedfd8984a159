// A comment on a live line comes after its frame is on disk, where the frame's block cannot grow. So a recording
// keeps room before its frames for a table of comments, which is rewritten in place and which a reader meets first.
import { z } from 'zod';
import { concatBytes } from '../../../src-shared/base/bytes.ts';

/** Each comment by its frame's place in the section, from 1. */
export type CommentTable = ReadonlyMap<number, string>;

const schema = z.array(z.tuple([z.int().min(1), z.string()]));

/** A little-endian length, then JSON. */
export function encodeCommentTable(table: CommentTable): Uint8Array {
  const json = Buffer.from(JSON.stringify([...table]));
  const length = Buffer.alloc(4);
  length.writeUint32LE(json.length);
  return concatBytes([length, json]);
}

export function parseCommentTable(json: string): CommentTable | undefined {
  try {
    return new Map(schema.parse(JSON.parse(json)));
  } catch {
    return undefined;
  }
}
