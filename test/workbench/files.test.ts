import { copyFileSync, existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { startEngine } from '../../src-main/hosts/engine.ts';
import { anyFile, filesInside } from '../../src-main/system/file-scope.ts';
import { inWindowWords } from '../../src-main/workbench/files/window-words.ts';
import { connectToEngine } from '../../src-shared/api/client.ts';
import { projectRoot, scratchFolder } from '../support/commands.ts';
import { channelPair } from './channel-pair.ts';
import { EMULATED_LINE, HEX_LOG, REAL_LINE, THREE_LINES } from './files-samples.ts';

async function start() {
  const [home, temporary] = [scratchFolder(), scratchFolder()];
  vi.stubEnv('ZSCOPE_HOME', home);
  vi.stubEnv('TMPDIR', temporary);
  onTestFinished(() => void vi.unstubAllEnvs());
  const engine = await startEngine();
  onTestFinished(() => engine.close());

  async function connect(host = {}) {
    const [near, far] = channelPair();
    const chooseSave = async ({ name }) => ({ path: join(home, name) });
    const window = { connection: engine.connect(far, { files: anyFile(home), chooseSave, ...host }) };
    const { api } = connectToEngine(near, (state) => (window.state = state));
    await expect.poll(() => window.state).toBeDefined();
    return Object.assign(window, {
      api,
      paste: (text) => api.files.open({ from: 'content', name: 'Pasted', base64: btoa(text) }),
      open(name, content) {
        writeFileSync(join(home, name), content);
        return api.files.open({ from: 'name', name });
      },
      async loaded({ captureId }) {
        const find = () => window.state.captures.find(({ id, loading }) => id === captureId && loading === undefined);
        await expect.poll(find).toBeDefined();
        return find();
      },
    });
  }
  const window = await connect();
  return { home, temporary, engine, connect, window, api: window.api };
}

describe('reading again', () => {
  test('replaces pasted text, whose copy goes when it is closed', async () => {
    const { window, api, temporary } = await start();
    const first = await window.loaded(await window.paste(HEX_LOG));
    expect(first.notes).toContain('skipped 1 line with no frame');
    expect(await api.files.howRead({ captureId: first.id })).toMatchObject({
      choices: {},
      facts: { settings: { from: 'text', fcs: true }, skipped: { count: 1, lines: [{ line: 1 }] } },
    });
    expect((await api.trace.detail(first.id, 1)).hex).toBe('c193');

    await expect(api.files.reread(first.id, { from: 'pcap' })).rejects.toThrow('Set “Format” back to Automatic');
    const choices = { fcs: false, modulo: 128, profile: 'ts2' };
    const second = await window.loaded(await api.files.reread(first.id, choices));
    expect(second).toMatchObject({ title: 'Pasted', lastFrame: 4, modulo: 128, profile: 'ts2' });
    expect((await api.trace.detail(second.id, 1)).hex).toBe('c193277a');
    expect((await api.files.howRead({ captureId: second.id })).choices).toEqual(choices);
    await expect(api.files.howRead({ captureId: first.id })).rejects.toThrow('no longer open');

    expect(readdirSync(temporary)).toHaveLength(1);
    await api.captures.close(second.id);
    expect(readdirSync(temporary)).toEqual([]);
    await expect(api.files.reread(1, {})).rejects.toThrow('was not read from a file');
  });

  test('an ambiguous file waits with its channels, through a wrong answer', async () => {
    const { window, api } = await start();
    const { id } = await window.open('three.vcd', THREE_LINES);
    await expect.poll(() => window.state.files.waiting[0]?.problem).toMatch(/D0, D1, D2\..* with “Data channel”/);
    expect((await api.files.howRead({ waitingId: id })).facts.channels).toEqual(['D0', 'D1', 'D2']);
    expect(await api.files.proceed(id, { data: ['D9'] })).toEqual({ kind: 'waiting', id });
    const capture = await window.loaded(await api.files.proceed(id, { data: ['D2'] }));
    expect((await api.trace.detail(capture.id, 1)).hex).toBe('c311');
    await expect.poll(() => window.state.files.waiting).toEqual([]);
  });

  test.each([
    ['times assume 9,600 bit/s (--rate)', 'times assume 9,600 bit/s'],
    ['If you know its format, add --from pcap|text.', 'If you know its format, choose it under “Format”.'],
    ['all the same, add --from text or --from bits.', 'all the same, choose its “Format”.'],
    ['a--data.vcd: Check --data and --clock', 'a--data.vcd: Check “Data channel” and “Clock”'],
  ])('advice names fields, not flags: %s', (message, words) => expect(inWindowWords(message)).toBe(words));
});

test('a reading that is cancelled keeps the frames so far', async () => {
  const { window, api } = await start();
  const opened = await window.open('long.txt', 'TX C1 11\nRX C1 11\n'.repeat(1_000_000));
  await expect
    .poll(() => window.state.files.reading)
    .toMatchObject([{ name: 'long.txt', captureId: opened.captureId }]);
  await api.files.cancelReading(window.state.files.reading[0].id);
  const { lastFrame, problem } = await window.loaded(opened);
  expect(problem).toBe(`The loading stopped after frame ${lastFrame}: it was cancelled`);
  expect(window.state.files.reading).toEqual([]);
});

test('a configuration stops a real line only when told to, and a capture never does', async () => {
  const { window, api, engine, temporary } = await start();
  expect(await window.open('real.answ', REAL_LINE)).toEqual({ kind: 'configuration' });
  expect(await window.open('log.txt', HEX_LOG)).toMatchObject({ kind: 'capture' });
  await api.files.abandon((await window.paste(EMULATED_LINE)).id);
  expect(readdirSync(temporary)).toEqual([]);
  const { id } = await window.open('next.answ', EMULATED_LINE);
  expect(engine.hasRealLine()).toBe(true);
  await api.files.proceed(id, {});
  expect(engine.hasRealLine()).toBe(false);
  await expect(api.files.proceed(id, {})).rejects.toThrow('no longer waiting');
});

describe('recent files', () => {
  test('version 1 is read whole', async () => {
    const { api, home } = await start();
    copyFileSync(join(projectRoot, 'test/fixtures/settings/version-1.json'), join(home, 'settings.json'));
    expect(await api.files.recent()).toEqual(['/home/pat/lines/branch 12.pcapng', 'C:\\Users\\Pat\\Büro\\lab.answ']);
  });

  test.each(['utf8', 'utf16le'])(
    'are read after an editor saved them as %s with a byte order mark',
    async (encoding) => {
      const { api, home } = await start();
      writeFileSync(join(home, 'settings.json'), '\ufeff{"version": 1, "recentFiles": ["/Büro"]}\r\n', encoding);
      expect(await api.files.recent()).toEqual(['/Büro']);
    },
  );

  test('are the newest ten that exist, and a browser gets only those that it can reach', async () => {
    const { window, api, home, connect } = await start();
    mkdirSync(join(home, 'reach'));
    const names = [...'abcdefghij', 'reach/k', 'c'];
    for (const name of names) await window.open(name, HEX_LOG);
    await window.paste(HEX_LOG);
    rmSync(join(home, 'j'));
    await expect(api.files.open({ from: 'name', name: 'j' })).rejects.toThrow('no such file');
    expect(await api.files.recent()).toEqual(['c', 'reach/k', ...'ihgfedb'].map((name) => join(home, name)));

    const browser = await connect({ files: filesInside(join(home, 'reach')) });
    expect(await browser.api.files.recent()).toEqual([join(home, 'reach/k')]);
    await browser.api.files.clearRecent();
    expect(await api.files.recent()).toHaveLength(8);
  });

  test.each([
    ['{"version": 2}', 'is from a newer zscope'],
    ['{"version": 1, "recentFiles": [', 'is damaged'],
  ])('settings of %s are left as they are', async (text, words) => {
    const { window, api, home } = await start();
    writeFileSync(join(home, 'settings.json'), text);
    expect(await window.open('log.txt', HEX_LOG)).toMatchObject({ kind: 'capture' });
    expect(await api.files.recent()).toEqual([]);
    expect(readFileSync(join(home, 'settings.json'), 'utf8')).toBe(text);
    expect(JSON.stringify(await api.live.log(0)).split(words)).toHaveLength(2);
  });
});

test('an export that outlives its window is offered to the next', async () => {
  const { window, api, connect, home } = await start();
  const { id } = await window.loaded(await window.paste(HEX_LOG));
  const leaving = await connect({
    async chooseSave() {
      leaving.connection.close();
      return { path: join(home, 'late.csv') };
    },
  });
  void leaving.api.files.export({ captureId: id, format: 'csv', frames: [[2, 3]] });
  await expect.poll(() => window.state.files.missedExport).toMatchObject({ frames: 2 });
  expect(existsSync(join(home, 'late.csv'))).toBe(true);
  await api.files.acknowledgeExport();
  await expect.poll(() => window.state.files.missedExport).toBeUndefined();
});
