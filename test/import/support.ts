import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readRecords } from '../../src-main/capture/read-records.ts';
import { scratchFolder } from '../support/commands.ts';
import { resultOf } from './read.ts';

export async function readFile(path, options = {}) {
  const records = [];
  const reader = { write: (record) => records.push(record), drain: async () => undefined };
  return resultOf(records, await readRecords(path, reader, options));
}

export function saved(content, name = 'capture', folder = scratchFolder()) {
  const path = join(folder, name);
  writeFileSync(path, content);
  return path;
}
