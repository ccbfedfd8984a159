import { once } from 'node:events';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { startEngine } from '../../src-main/hosts/engine.ts';
import { anyFile } from '../../src-main/system/file-scope.ts';
import { connectToEngine } from '../../src-shared/api/client.ts';
import { projectRoot, scratchFolder } from '../support/commands.ts';
import { lacks, sample } from '../support/needs.ts';
import { channelPair } from './channel-pair.ts';

const SAMPLE = 'hdlcnrm_sample.answ';
const sampleText = readFileSync(join(projectRoot, 'examples', SAMPLE), 'utf8');

async function start() {
  const home = scratchFolder();
  vi.stubEnv('ZSCOPE_HOME', home);
  const engine = await startEngine();
  onTestFinished(() => engine.close());

  async function openWindow() {
    const [near, far] = channelPair();
    const connection = engine.connect(far, {
      files: anyFile(home),
      chooseOpen: async () => undefined,
      chooseSave: async ({ extension }) => ({ path: join(home, `export.${extension}`) }),
    });
    const window = { state: undefined, drop: () => connection.close() };
    const { api } = connectToEngine(near, (state) => (window.state = state));
    await expect.poll(() => window.state).toBeDefined();
    return Object.assign(window, {
      api,
      live: () => window.state.captures.find(({ kind }) => kind === 'live'),
      screen: async (kind) => (await api.consoles.read(kind, 0)).text,
      open(name, content) {
        writeFileSync(join(home, name), content);
        return api.files.open({ from: 'name', name });
      },
    });
  }
  return { home, engine, openWindow, window: await openWindow() };
}

async function startSample() {
  const started = await start();
  const { window } = started;
  await window.api.live.openExample(SAMPLE);
  for (const zlu of [1, 11]) await window.api.live.request(zlu, 'enable');
  await expect.poll(() => window.state.live.title === SAMPLE && window.live().lastFrame).toBeGreaterThan(4);
  return started;
}

const onLine = (line) => sampleText.replace(/^ *Port 00:00.*$/m, (port) => `${port}\nLine "${line}"`);

describe('the live line', () => {
  test('starts as the demo, which leaves no recording behind', async () => {
    const { window, engine, home } = await start();
    await expect.poll(() => window.live().lastFrame).toBeGreaterThan(0);
    expect(window.state.live).toMatchObject({ title: 'Demo line (emulated)', demo: true, recording: { active: true } });
    expect(await window.api.live.examples()).toContainEqual({
      name: SAMPLE,
      title: 'Installation check: two primaries cabled to two secondaries',
    });
    await expect(window.api.live.openExample('../package.json')).rejects.toThrow('there is no example named');
    expect(engine.hasRealLine()).toBe(false);
    await engine.close();
    expect(readdirSync(home, { recursive: true }).filter((name) => name.includes('pcapng'))).toEqual([]);
  });

  test('is untouched by a configuration with errors, or with a device that is missing', async () => {
    const { window, home } = await start();
    const { id } = window.live();
    await expect(window.open('bad.answ', sampleText.replace(/^Port/m, 'Prot'))).rejects.toThrow(/bad.answ.*Prot/s);
    await expect(window.open('gone.answ', onLine(`serial:${join(home, 'no-device')}`))).rejects.toThrow('no-device');
    const frames = window.live().lastFrame;
    await expect.poll(() => window.live().lastFrame).toBeGreaterThan(frames);
    expect(window.state).toMatchObject({ live: { demo: true }, captures: [{ id }] });
    expect(await window.api.files.recordings()).toEqual([]);
  });

  test('hands a device over to the next configuration, and takes it back if that fails', async () => {
    const { window, engine, home } = await start();
    const probe = createServer().listen(0, '127.0.0.1');
    await once(probe, 'listening');
    const text = onLine(`listen:${probe.address().port}`);
    await once(probe.close(), 'close');

    await window.open('one.answ', text);
    await window.api.files.proceed((await window.open('two.answ', text)).id, {});
    const broken = text.replace(
      /(Line .*[^]*?^ *Port 00:01.*)$/m,
      (to) => `${to}\nLine "serial:${join(home, 'no-device')}"`,
    );
    await expect(window.api.files.proceed((await window.open('three.answ', broken)).id, {})).rejects.toThrow(
      'no-device',
    );
    await expect.poll(() => window.state.live.title).toBe('two.answ');
    expect(engine.hasRealLine()).toBe(true);
  });

  test('keeps each recording through stop, start and replacement', async () => {
    const { window, engine, home } = await startSample();
    const { api } = window;
    await api.live.setRecording(false);
    await expect.poll(() => window.state.live.recording.active).toBe(false);
    const stopped = window.live();
    await api.live.setRecording(true);
    await expect.poll(() => window.live().id > stopped.id && window.live().lastFrame).toBeGreaterThan(0);
    expect(window.state.captures[0]).toMatchObject({ id: stopped.id, kind: 'recording', lastFrame: stopped.lastFrame });
    await expect(api.captures.close(window.live().id)).rejects.toThrow('cannot be closed');

    await api.live.startDemo();
    const files = await api.files.recordings();
    expect(files).toHaveLength(2);
    const { captureId } = await engine.open(join(home, 'recordings', files[1].name));
    await expect.poll(() => window.state.captures.find(({ id }) => id === captureId)?.lastFrame).toBeGreaterThan(0);
  });

  test('has a log that is read from where one left off', async () => {
    const { api } = (await startSample()).window;
    const { entries, next } = await api.live.log(0);
    expect(entries).toHaveLength(next);
    expect((await api.live.log(next - 1)).entries[0]).toEqual(entries.at(-1));
    await expect(api.live.request(700, 'enable')).rejects.toThrow('700');
  });
});

test('a console outlives its window, EX and the mux', async () => {
  const { window: first, openWindow } = await startSample();
  await first.api.consoles.write('zterm', 'rc 1 20\rtx 1 40 0 1\r');
  await expect.poll(() => first.screen('zterm')).toContain('TX test complete!!!');
  first.drop();

  const window = await openWindow();
  const sent = () => window.state.live.mux.terminals[0].sent;
  expect(await window.screen('zterm')).toContain('TX test complete!!!');
  await expect.poll(sent).toBe(1);
  await window.api.live.resetCounters({});
  await expect.poll(sent).toBe(0);
  await window.api.consoles.write('zterm', 'ex\r');
  await expect.poll(() => window.screen('zterm')).toMatch(/Starting a new zterm.*ZTERM>/s);
  await window.api.live.startDemo();
  await expect.poll(() => window.screen('zterm')).toMatch(/The line is now Demo line \(emulated\).*ZTERM>/s);
});

describe('files', () => {
  test('a mistake is named and changes nothing', async () => {
    const { window } = await start();
    const { api } = window;
    expect(await api.files.open({ from: 'dialog' })).toBeUndefined();
    await expect(api.files.open({ from: 'name', name: 'absent' })).rejects.toThrow('no such file');
    await expect(window.open('nothing', '')).rejects.toThrow('nothing is empty');
    expect(await api.trace.checkFilter('ns == 1 && adress')).toMatchObject({ column: 12, length: 6 });
    await expect(api.trace.detail(99, 1)).rejects.toThrow('no longer open');
    await expect(api.files.export({ captureId: 1, format: 'doc' })).rejects.toThrow('format');
    expect(window.state.captures).toHaveLength(1);
  });

  describe.skipIf(lacks('samples'))('a real capture', () => {
    const bytes = () => readFileSync(sample('informer213-activation.pcap'));

    test('opens beside the live line, and exports what a filter passes', async () => {
      const { window, home } = await start();
      const { api } = window;
      const { captureId } = await window.open('real.pcap', bytes());
      await expect.poll(() => window.state.captures[1]).toMatchObject({ title: 'real.pcap', lastFrame: 239 });
      await expect.poll(() => window.state.captures[1].loading).toBeUndefined();
      expect(window.state).toMatchObject({
        files: { newestCaptureId: captureId },
        live: { recording: { active: true } },
      });
      expect((await api.trace.rows({ captureId, foldIdle: false }, 0, 500)).rows).toHaveLength(239);
      expect((await api.trace.rows({ captureId, foldIdle: true }, 0, 500)).rowCount).toBeLessThan(239);
      const firstLength = bytes().readUInt32LE(32);
      expect((await api.trace.detail(captureId, 1)).hex).toBe(bytes().toString('hex', 40, 40 + firstLength));

      const filter = 'n <= 10';
      expect(await api.files.export({ captureId, format: 'pcapng', filter })).toMatchObject({ frames: 10 });
      expect(existsSync(join(home, 'export.pcapng'))).toBe(true);
      await api.captures.close(captureId);
      await expect.poll(() => window.state.captures).toHaveLength(1);
    });

    test('that is cut short shows its whole frames and the problem', async () => {
      const { window } = await start();
      await window.open('cut.pcap', bytes().subarray(0, -1));
      await expect.poll(() => window.state.captures[1]).toMatchObject({ lastFrame: 238, problem: expect.any(String) });
    });
  });
});
