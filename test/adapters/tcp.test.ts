import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { parseHex } from '../../src-shared/base/hex.ts';
import { frameOf } from '../line/support.ts';
import { VirtualClock } from '../support/virtual-clock.ts';
import { dial, numberOf, openPort, startServer, until } from './support.ts';

// No test asks a name server.
vi.mock('node:dns/promises', () => ({
  lookup: async (host) => {
    if (host === 'misspelt.invalid') throw Object.assign(new Error('not found'), { code: 'ENOTFOUND' });
  },
}));

const SNRM = parseHex('7E C1 93 27 7A 7E');
const RR = parseHex('7E C1 11 3D DD 7E');

async function listening(options = '', setup = {}) {
  const port = await openPort(`listen:0${options}`, 'primary', setup);
  const socket = await dial(port);
  await until(() => port.up).toBe(true);
  return { port, socket };
}

test('tcp: says why it is down, and connects again', async () => {
  const server = await startServer((socket) => socket.write(SNRM));
  await server.stop();
  const address = `127.0.0.1:${server.number}`;
  const port = await openPort(`tcp:${address}`, 'secondary');
  await until(() => port.log.length).toBe(1);
  await server.start();
  await until(() => port.frames.length).toBe(1);
  await server.stop();
  await until(() => port.log.length).toBe(5);
  await server.start();
  await until(() => port.frames.length).toBe(2);

  const refused = expect.stringContaining(`line-down: cannot connect to ${address}: the connection was refused. Start`);
  const visit = ['line-up', 'received c193 good'];
  expect(port.log).toEqual([refused, ...visit, `line-down: ${address} closed the connection`, refused, ...visit]);
});

test('tcp: refuses a host that does not exist', async () => {
  await expect(openPort('tcp:misspelt.invalid:1', 'primary')).rejects.toThrow(/no host has that name/);
});

test('listen: is on loopback, and says what to do about an address in use', async () => {
  const port = await openPort('listen:0', 'primary');
  expect(port.adapter.info.description).toMatch(/^TCP listening on 127\.0\.0\.1:\d+ · start\/stop$/);
  await expect(openPort(`listen:${numberOf(port)}`, 'primary')).rejects.toThrow(/in use\. Stop the program/);
});

test('listen: turns a second peer away', async () => {
  const { port, socket } = await listening();
  await once((await dial(port)).end(RR).resume(), 'close').catch(() => undefined);
  socket.write(SNRM);
  await until(() => port.log).toEqual(['line-up', 'received c193 good']);
});

test('a peer that hangs up in a frame does not spoil the first frame of the next', async () => {
  const { port, socket } = await listening();
  socket.end(SNRM.subarray(0, 3));
  (await dial(port)).write(RR);
  await until(() => port.log).toEqual([
    'line-up',
    'received c193 aborted',
    expect.stringMatching(/^line-down: .* closed the connection/),
    'line-up',
    'received c111 good',
  ]);
});

test('each part of a frame is announced', async () => {
  const { port, socket } = await listening();
  socket.write(SNRM.subarray(0, 1));
  for (let i = 1; i < 5; i++) {
    socket.write(SNRM.subarray(i, i + 1));
    await until(() => port.parts).toBe(i);
  }
  socket.write(SNRM.subarray(5));
  await until(port.received).toEqual(['c193 good']);
});

test('a peer that does not read blocks sending, and is dropped when that is cancelled', async () => {
  const { port } = await listening();
  port.send(...Array(400).fill({ bytes: new Uint8Array(60_000) }));
  port.cancelSend();
  await until(() => port.log).toEqual(['line-up', 'line-down: the far end has stopped taking data']);
});

test.each([
  ['?echo=true', ['c111 good']],
  ['', ['c193 good', 'c111 good', 'c111 good']],
])('on a line that echoes, %j receives %j', async (options, expected) => {
  const { port, socket } = await listening(options);
  port.send(frameOf('C1 93'), frameOf('C1 11'));
  const [echo] = await once(socket, 'data');
  socket.end(Buffer.concat([echo, RR]));
  await until(() => port.up).toBe(false);
  expect(port.received()).toEqual(expected);
});

test('an echo that was hit or never came does not swallow an answer with the same bytes', async () => {
  const clock = new VirtualClock();
  const { port, socket } = await listening('?echo=true', { clock });
  for (const turn of [1, 2]) {
    clock.advance(1000);
    port.send(frameOf('C1 11'));
    await until(() => port.sentFrames.length).toBe(turn);
  }
  socket.resume().end(Buffer.concat([parseHex('7E C1 10 3D DD 7E'), RR]));
  await until(port.received).toEqual(['c110 bad', 'c111 good']);
});
