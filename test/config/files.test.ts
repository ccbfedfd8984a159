import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isConfigFile, readConfigFile } from '../../src-main/mux/config-file.ts';
import { filesInside } from '../../src-main/system/file-scope.ts';
import { projectRoot, run, scratchFolder } from '../support/commands.ts';
import { PORT, answ, example, exampleNames, examplePath, term } from './support.ts';

const fixturePath = join(projectRoot, 'test/fixtures/tmem/version-1.tmem');
const fixture = readFileSync(fixturePath, 'utf8');

function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

const read = (content) => readConfigFile(join(folderWith({ x: content }), 'x'));

describe('readConfigFile', () => {
  test.each(exampleNames)('reads %s without warnings', (name) => {
    expect(readConfigFile(examplePath(name)).warnings).toEqual([]);
  });

  const text = answ({ settings: 'System-Name “Zürich”' });
  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE without a mark', Buffer.from(text, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(text.replace('“', '\x93').replace('”', '\x94'), 'latin1')],
  ])('reads %s', (_, bytes) => {
    expect(isConfigFile(bytes)).toBe(true);
    expect(read(bytes).config.systemName).toBe('Zürich');
  });

  test('finds an include beside the file that names it, and only inside the scope', () => {
    const folder = folderWith({
      'inside/x.answ': answ({ settings: '#include "sub/a"' }),
      'inside/sub/a': '#include "../../outside"',
      outside: 'Queue-Limit 3',
    });
    const path = join(folder, 'inside/x.answ');
    expect(readConfigFile(path, filesInside(folder)).config.queueLimit).toBe(3);
    expect(() => readConfigFile(path, filesInside(dirname(path)))).toThrow(/a"\(1\): error: .* is outside the/);
  });

  test('reads version 1 of .tmem', () => {
    const { config } = readConfigFile(fixturePath);
    expect(config.terminals[1]).toMatchObject({ zlu: 11, station: { modulo: 128, window: 16, xid: '020001700001' } });
  });

  test.each([
    [fixture.replace('"version": 1', '"version": 2'), /format version 2.*update zscope/],
    [fixture.slice(0, 500), /damaged.*cut short/],
    [fixture.replace('"window": 16', '"window": 0'), /damaged \(terminals.0.station.window/],
    [fixture.replace('"zlu": 11', '"zlu": 1'), /ZLU 1 is already used/],
    [fixture.replace('"lines": []', '"lines": ["COM3"]'), /serial:COM3/],
    [answ({ ports: [PORT, 'Line "seriel:COM3"'] }), /"\(8\): error: .*serial/],
    [answ({ ports: [PORT, 'Line "serial:COM3"', 'Line "serial:COM3?baud=1200"'], terms: '' }), /\(9\).*already used/],
    [Buffer.from('d4c3b2a102000400', 'hex'), /is not a configuration/],
  ])('refuses bad file %#', (content, message) => {
    expect(() => read(content)).toThrow(message);
  });
});

test.each([
  [true, fixture.slice(0, 100)],
  [true, example('loop.answ').slice(0, 200)],
  [true, '/* a long comment that the start cuts'],
  [true, '#include "everything"\n'],
  [true, answ().replace('TTGEN', '')],
  [false, ''],
  [false, 'C1 93\nC1 73\n'],
  [false, '# a log\n'],
  [false, 'Configuration loaded\nPort COM3 open\nC1 93\n'],
  [false, '/* frames */\n#include <stdint.h>\nuint8_t a[] = {0xC1, 0x93};'],
  [false, '{"n":1,"address":193}'],
])('isConfigFile is %s for start %#', (expected, text) => {
  expect(isConfigFile(Buffer.from(text))).toBe(expected);
});

describe('ttgen', () => {
  test('writes beside the input despite a warning, and ends with a summary', async () => {
    const cwd = folderWith({ 'x.answ': answ({ terms: term(1, { select: '0424H' }) }) });
    expect(await run('ttgen', ['x.answ'], { cwd })).toEqual({
      status: 0,
      stderr: expect.stringMatching(/^"x.answ"\(9\): warning: T1 /),
      stdout: 'Wrote x.tmem: 1 card, 1 port, 1 terminal. 0 errors, 1 warning.\n',
    });
    expect(readConfigFile(join(cwd, 'x.tmem')).config).toEqual(readConfigFile(join(cwd, 'x.answ')).config);
  });

  test('lists every error and writes nothing', async () => {
    const cwd = folderWith({ 'x.answ': answ({ settings: 'Bogus\x1b[2J', terms: term(1, { poll: 0 }) }) });
    const { status, stderr } = await run('ttgen', ['x.answ'], { cwd });
    expect(status).toBe(2);
    expect(stderr).toMatch(/\n"x.answ"\(3\): error: Bogus\\x1B.*\n"x.answ"\(9\): error: .*\n2 errors, 0 warnings.\n$/);
    expect(existsSync(join(cwd, 'x.tmem'))).toBe(false);
  });

  test.each([[['x.tmem']], [['x.tmem', './part']], [['x.tmem', 'other.answ']]])(
    '%j overwrites no source',
    async (args) => {
      const files = { 'x.tmem': answ({ settings: '#include "part"' }), part: '* empty', 'other.answ': answ() };
      const cwd = folderWith(files);
      expect(await run('ttgen', args, { cwd })).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/not overwritten/),
      });
      for (const [name, text] of Object.entries(files)) expect(readFileSync(join(cwd, name), 'utf8')).toBe(text);
    },
  );
});
