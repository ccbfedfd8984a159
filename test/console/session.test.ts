import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, test, vi } from 'vitest';
import { filesInside } from '../../src-main/system/file-scope.ts';
import { scratchFolder } from '../support/commands.ts';
import { open, pipe, sampleMux, until } from './harness.ts';

describe('piped commands', () => {
  test('may have any line ends, split anywhere', async () => {
    const session = open(await sampleMux(), 'zmntr');
    for (const byte of Buffer.from('\ufeffen 1\r\n\r\n* ü\ren\t2\nex\nen 11\n')) {
      session.input.write(Buffer.of(byte));
      await new Promise(setImmediate);
    }
    const { status, lines } = await session.finished();
    expect(lines.slice(2)).toEqual(['ZLU 1 enabled', 'ZMNTR> * ü', 'ZMNTR> en 2', 'ZLU 2 enabled', 'ZMNTR> ex']);
    expect(status).toBe(0);
  });

  test('wait for a reader that has stopped', async () => {
    const mux = await sampleMux();
    const output = new Writable({ highWaterMark: 1024, write: () => undefined });
    const session = open(mux, 'zmntr', { output });
    session.input.end('??\n'.repeat(1000));
    await until(mux, () => mux.clock.nowMs() > 5000);
    expect(output.writableLength).toBeLessThan(1200);
    session.running.close();
    expect(await session.running.exited).toBe(0);
  });

  test('end with status 2 when the mux stops', async () => {
    const mux = await sampleMux();
    const session = open(mux, 'zterm');
    session.input.write('rx\n');
    await session.shows(/> rx/);
    await mux.close();
    const { status, lines } = await session.finished();
    expect([status, lines.at(-1)]).toEqual([2, 'the mux has stopped']);
  });
});

describe('command files', () => {
  async function runFile(content, commands = 'tr my file') {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'my file'), content);
    return pipe(await sampleMux(), 'zmntr', commands, { files: filesInside(folder) });
  }

  test('are read as Windows saves them, and errors are placed', async () => {
    const { status, lines } = await runFile(Buffer.from('\ufeff; first\r\nen 99\r\nen 1\r\n', 'utf16le'));
    expect(lines.at(-3)).toMatch(/^"my file"\(2\): no terminal has ZLU 99/);
    expect([status, lines.at(-1)]).toEqual([2, 'ZLU 1 enabled']);
  });

  test('cannot run themselves for ever', async () => {
    const { lines } = await runFile('tr "my file"\n'.repeat(20));
    expect(lines.filter((line) => line.includes('nested more than 8 deep'))).toHaveLength(1);
  });

  test('stay inside the scope', async () => {
    expect((await runFile('', 'tr ../other')).lines.at(-1)).toContain('outside the recordings folder');
  });
});

describe('at a terminal', () => {
  async function typeKeys(kind, keys) {
    const session = open(await sampleMux(), kind, { interactive: true });
    for (const key of keys) {
      await session.shows(/> [^\n]*$/);
      session.input.write(key);
      for (let turn = 0; turn < 5; turn++) await new Promise(setImmediate);
    }
    session.input.end();
    await session.finished();
    return stripVTControlCharacters(session.text);
  }

  vi.stubEnv('TERM', 'xterm');

  test('lines end in CR LF, and a paste runs line by line', async () => {
    expect(await typeKeys('zmntr', ['en 1\r\nen 2\r'])).toContain(
      'ZMNTR> en 1\r\nZLU 1 enabled\r\nZMNTR> en 2\r\nZLU 2 enabled\r\n',
    );
  });

  test('history is recalled and edited', async () => {
    expect(await typeKeys('zmntr', ['en 12\r', '\x1b[A', '\x7f', '1\r'])).toContain('ZLU 11 enabled');
  });

  test('Tab completes commands and keywords', async () => {
    expect(await typeKeys('zterm', ['cn', '\t', '1 dea', '\t', '\r'])).toContain('cn 1 deactivate \r\n');
  });

  test('Ctrl-C drops a half-typed line, and Ctrl-Z does nothing', async () => {
    const text = await typeKeys('zmntr', ['en 1', '\x03', '\x1a', 'en 2\r']);
    expect(text).toContain('ZMNTR> en 1^C\r\nZMNTR> en 2\r\nZLU 2 enabled');
  });

  test('Ctrl-C ends a command and what was typed behind it, and Ctrl-D frees the program', async () => {
    const mux = await sampleMux();
    const session = open(mux, 'zterm', { interactive: true });
    session.input.write('rc 1\rzz\rrx\rcn 1 en\r');
    await session.shows(/rx\r\n/);
    session.input.write('\x03');
    await session.shows(/0 messages received/);
    expect(mux.snapshot().terminals[0].receiver).toBe(801);
    session.input.write('\x04');
    expect((await session.finished()).status).toBe(0);
    expect(mux.snapshot().terminals[0]).toMatchObject({ state: 'Disabled', receiver: undefined });
  });
});
