import { once } from 'node:events';
import { existsSync, mkdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { connectToSocket, socketPath } from '../../src-main/hosts/control/address.ts';
import { openChannel } from '../../src-main/hosts/control/channel.ts';
import { attach } from '../../src-main/hosts/control/client.ts';
import { serveControlSocket } from '../../src-main/hosts/control/server.ts';
import { homeFolder } from '../../src-main/system/paths.ts';
import { sampleMux } from '../console/harness.ts';
import { scratchFolder } from '../support/commands.ts';

const unixTest = test.skipIf(process.platform === 'win32');
const ZTERM = { kind: 'zterm', interactive: false, columns: 80, folder: process.cwd() };

beforeEach(() => void vi.stubEnv('ZSCOPE_HOME', scratchFolder()));

async function serve(mux = () => undefined) {
  const socket = await serveControlSocket({ owner: 'window', mux });
  onTestFinished(() => socket?.close());
  return socket;
}

async function startZterm(commands) {
  const session = { text: '' };
  session.client = await attach({ consoleOutput: (text) => void (session.text += text) });
  session.exited = session.client.server.runConsole(ZTERM).catch((error) => error);
  await session.client.server.consoleInput(commands);
  return session;
}

test('several clients attach, and one that goes frees its program', async () => {
  const mux = await sampleMux();
  await serve(() => mux);
  const receivers = () => mux.snapshot().terminals.map(({ receiver }) => receiver);
  const first = await startZterm('rc 1\nrx\n');
  await startZterm('rc 2\n');
  await expect.poll(receivers).toEqual([801, 802, undefined, undefined]);
  first.client.close();
  await expect.poll(receivers).toEqual([undefined, 802, undefined, undefined]);
});

test('a console ends with its mux, and the next one gets the new mux', async () => {
  let mux = await sampleMux();
  await serve(() => mux);
  const old = await startZterm('');
  await mux.close();
  expect(await old.exited).toEqual({ status: 2, problem: 'the mux has stopped' });
  mux = undefined;
  expect((await (await startZterm('')).exited).message).toContain('no line running');
  mux = await sampleMux({ terminalZlus: 50 });
  const fresh = await startZterm('ex\n');
  expect(await fresh.exited).toEqual({ status: 0 });
  expect(fresh.text).toContain('Primary ZLU is 51');
});

test('of several that start together over a stale socket and lock, one gets it', async () => {
  if (process.platform !== 'win32') writeFileSync(socketPath(), '');
  const lock = join(homeFolder('run'), 'claim.lock');
  mkdirSync(lock);
  utimesSync(lock, 0, 0);
  const sockets = await Promise.all([serve(), serve(), serve()]);
  expect(sockets.filter(Boolean)).toHaveLength(1);
  expect(await attach()).toMatchObject({ owner: 'window', pid: process.pid });
});

unixTest.each([
  ['short', 'home'],
  ['deep', 'é'.repeat(60)],
])('in a %s home folder, only the user can open the socket', async (_name, folder) => {
  vi.stubEnv('ZSCOPE_HOME', join(scratchFolder(), folder));
  const socket = await serve();
  expect([socketPath(), dirname(socketPath())].map((path) => statSync(path).mode & 0o777)).toEqual([0o600, 0o700]);
  expect(await attach()).toBeDefined();
  await socket.close();
  expect(existsSync(socketPath())).toBe(false);
  expect(await attach()).toBeUndefined();
});

test('nothing works before a hello of our version, and arguments are checked', async () => {
  await serve();
  const server = openChannel(await connectToSocket(), {});
  await expect(server.hello({ version: 2 })).rejects.toThrow('another version of zscope');
  await expect(server.snapshot()).rejects.toThrow('not found');
  await server.hello({ version: 1 });
  await expect(server.runConsole({ ...ZTERM, kind: 'sh' })).rejects.toThrow('bad request');
  await expect(server.$call('constructor')).rejects.toThrow('not found');
  await expect(server.stop()).rejects.toThrow('belongs to a zscope window');
});

test.each([
  ['not JSON', 'hello\n'],
  ['not a message', 'null\n'],
  ['too long', 'a'.repeat(2_000_000)],
])('a line that is %s closes that connection only', async (_name, text) => {
  await serve();
  const other = await attach();
  const socket = await connectToSocket();
  socket.resume().write(text);
  await once(socket, 'close').catch(() => undefined);
  expect(await other.server.snapshot()).toBeNull();
});
