import { mkdirSync, readFileSync, readdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesInside } from '../../src-main/system/file-scope.ts';
import { replaceFile } from '../../src-main/system/replace-file.ts';
import { scratchFolder } from '../support/commands.ts';

test('a confined scope refuses every way out of its folder', () => {
  const outside = realpathSync(scratchFolder());
  const folder = join(outside, 'recordings');
  mkdirSync(folder);
  symlinkSync(outside, join(folder, 'link'));
  symlinkSync(join(outside, 'not-yet'), join(folder, 'dangling'));
  const scope = filesInside(folder);

  expect(scope.resolve('new/..list.txt')).toBe(join(folder, 'new', '..list.txt'));
  for (const name of ['../x', join(outside, 'x'), 'link/x', 'dangling', '../recordings-2/x']) {
    expect(() => scope.resolve(name), name).toThrow('outside the recordings folder');
  }
});

test('a write that fails leaves the old file and no draft', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'out.txt');
  writeFileSync(path, 'old');
  const failing = replaceFile(path, async (file) => {
    await file.write('half');
    throw new Error('cancelled');
  });
  await expect(failing).rejects.toThrow('cancelled');
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['out.txt'], 'old']);

  await replaceFile(path, (file) => file.writeFile('new'));
  expect(readFileSync(path, 'utf8')).toBe('new');
});
