import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { startEngine } from '../../src-main/hosts/engine.ts';
import { filesInside } from '../../src-main/system/file-scope.ts';
import { connectToEngine } from '../../src-shared/api/client.ts';
import { portConfig, stationSettings } from '../../src-shared/config/model.ts';
import { projectRoot, scratchFolder } from '../support/commands.ts';
import { channelPair } from './channel-pair.ts';
import { freePort } from '../support/free-port.ts';

const MULTIPOINT = readFileSync(join(projectRoot, 'examples', 'multipoint_broadcast.answ'), 'utf8');

/** Runs `main.answ` of the files, from a folder that the window cannot reach, or else the demo. */
async function start(files = {}) {
  const home = scratchFolder();
  vi.stubEnv('ZSCOPE_HOME', home);
  mkdirSync(join(home, 'scope'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(home, name), text);
  const engine = await startEngine({ file: files['main.answ'] && join(home, 'main.answ') });
  onTestFinished(() => engine.close());
  const [near, far] = channelPair();
  const chooseSave = async ({ name }) => ({ path: join(home, `saved-${name}`) });
  engine.connect(far, { files: filesInside(join(home, 'scope')), chooseSave });
  const window = { home, state: undefined };
  const { api } = connectToEngine(near, (state) => (window.state = state));
  await expect.poll(() => window.state).toBeDefined();
  return Object.assign(window, {
    api,
    states: () => Object.fromEntries(window.state.live.mux.terminals.map(({ config, state }) => [config.zlu, state])),
    setUps: async () =>
      (await api.live.log(0)).entries.filter(({ number }) => number === 20001).map(({ source }) => source),
    async apply(change) {
      const { originId, text } = await api.configuration.running();
      return api.configuration.apply(originId, change(text));
    },
  });
}

const request = (name, line, role) => ({
  port: portConfig(name, { lines: [line] }),
  terminals: role ? [{ name: 'Mine', station: stationSettings(role, 0xc5) }] : [],
});

describe('setting up a port', () => {
  test('an emulated one joins the demo; a real one ends it, and the ports of the user carry on', async () => {
    const window = await start();
    const { api } = window;
    expect((await api.ports.setUp(request('0:2', 'emulated:mine', 'primary'))).zlus).toEqual([5]);
    await api.ports.setUp(request('0:3', 'emulated:mine', 'secondary'));
    expect(await window.setUps()).toEqual(['port 0:0', 'port 0:1', 'port 0:2', 'port 0:3']);
    expect(await api.files.recordings()).toEqual([]);

    const { captureId } = await api.ports.setUp(request('0:4', 'listen:0'));
    await expect.poll(() => window.state.live).toMatchObject({ demo: false, title: 'Live line' });
    await expect.poll(window.states).toEqual({ 5: 'Up', 6: 'Up' });
    await expect.poll(() => window.state.captures).toMatchObject([{ id: captureId, ports: ['0:2', '0:3', '0:4'] }]);
    expect(await api.files.recordings()).toHaveLength(1);
    expect((await api.configuration.running()).text).not.toMatch(/demo/i);
  });

  test('is written into the text of the file, whose comments and line ends are kept', async () => {
    const { api, home } = await start({ 'main.answ': MULTIPOINT.replaceAll('\n', '\r\n') });
    await api.ports.setUp(request('0:2', 'listen:0'));
    const { originId, text } = await api.configuration.running();
    const { name } = await api.configuration.save(originId, text);
    const added = 'Ext SDLC x1 NRZI\n  Port 0:2 RS232 9600 Ext SDLC x1 NRZ\n    Line "listen:0"';
    expect(name).toBe(join(home, 'saved-main.answ'));
    expect(readFileSync(name, 'utf8')).toBe(MULTIPOINT.replace('Ext SDLC x1 NRZI', added).replaceAll('\n', '\r\n'));
  });

  test('refuses a device in use, a wrong LINE and a value that no text could hold', async () => {
    const { api } = await start();
    const line = `listen:${await freePort()}`;
    await api.ports.setUp(request('0:2', line));
    await expect(api.ports.setUp(request('0:3', line))).rejects.toThrow('already used');
    await expect(api.ports.setUp(request('0:3', 'listen:0?ecko=true'))).rejects.toThrow('Did you mean echo');
    const odd = request('0:3', 'listen:0', 'primary');
    odd.terminals[0].station.t1Ms = 1234;
    await expect(api.ports.setUp(odd)).rejects.toThrow('t1Ms');
  });
});

describe('applying a text', () => {
  test('touches only the ports that differ, and leaves a disabled terminal disabled', async () => {
    const window = await start({ 'main.answ': MULTIPOINT });
    await window.api.live.requestOfPort('0:1', 'enable');
    await window.api.live.request(1, 'enable');
    await window.apply((text) => text.replace('Term 3 ', 'Term 4 ').replace('"Multipoint with', '"With'));
    expect(await window.setUps()).toEqual(['port 0:0', 'port 0:1', 'port 0:0']);
    await expect.poll(window.states).toMatchObject({ 1: 'Up', 2: 'Disabled', 4: 'Up' });
    expect(window.state.live).toMatchObject({ title: 'main.answ (changed)', mux: { systemName: 'With broadcast' } });
  });

  test('swaps ZLUs between ports, and goes back if a later port fails', async () => {
    const window = await start({ 'main.answ': MULTIPOINT });
    const swapped = MULTIPOINT.replace('Term 1  0:0', 'Term 11 0:0').replace('Term 11 0:1', 'Term 1 0:1');
    const broken = swapped.replace('Ext SDLC x1 NRZI', `$&\nLine "serial:${join(window.home, 'absent')}"`);
    const portOfFirst = async () => (await window.api.configuration.running()).config.terminals[0].port;
    await expect(window.apply(() => broken)).rejects.toThrow('absent');
    expect((await window.api.configuration.running()).text).toBe(MULTIPOINT);
    expect(await portOfFirst()).toBe('0:0');
    await window.apply(() => swapped);
    expect(await portOfFirst()).toBe('0:1');
  });

  test("with a real line on the demo's port sends none of the demo's messages there", async () => {
    const window = await start();
    const port = await freePort();
    await window.apply((text) => text.replace(/Port 0:0.*/, `$&\nLine "listen:${port}"`));
    const peer = connect(port, '127.0.0.1');
    onTestFinished(() => void peer.destroy());
    const [bytes] = await once(peer, 'data');
    expect(bytes.toString('hex')).toMatch(/^(7e)+c[1-4]93/);
    await expect.poll(window.states).toMatchObject({ 1: 'Down', 11: 'Disabled' });
    expect(window.state.live.demo).toBe(false);
    expect(window.state.live.mux.terminals.filter(({ receiver, queued }) => receiver ?? queued)).toEqual([]);
  });

  test('with other timers leaves the demo talking', async () => {
    const window = await start();
    await window.apply((text) => text.replace('Idle-Pause 100', 'Idle-Pause 20'));
    await expect.poll(() => window.state.live.mux.ports[0].config.idlePauseMs).toBe(20);
    await expect.poll(() => window.state.live.mux.terminals[0].sent).toBeGreaterThan(0);
    expect(window.state.live.demo).toBe(true);
  });

  test('includes what the file did, and nothing else outside the scope', async () => {
    const main = MULTIPOINT.replace(/#define SPEED.*/, '#include "speed.inc"');
    const window = await start({ 'main.answ': main, 'speed.inc': '#define SPEED 9600', 'other.inc': 'private' });
    const { originId } = await window.api.configuration.running();
    await window.apply((text) => `* More\n${text}`);
    await expect(window.apply((text) => text.replace('speed.inc', 'other.inc'))).rejects.toThrow('outside');
    await expect(window.api.configuration.include(originId, 'other.inc', 'main.answ')).rejects.toThrow('outside');
  });
});
