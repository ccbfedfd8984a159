import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseHex, toHex } from '../../src-shared/base/hex.ts';
import { frameOf } from '../line/support.ts';
import { lacks, sample } from '../support/needs.ts';
import { VirtualClock } from '../support/virtual-clock.ts';
import { dial, openPort, startServer, until } from './support.ts';

const nextHex = async (socket) => toHex((await once(socket, 'data'))[0]);

async function listening() {
  const port = await openPort('listen:0?framing=ibm3705', 'primary');
  const socket = await dial(port);
  await until(() => port.up).toBe(true);
  return { port, socket };
}

test('a poll sequence goes in one write, without the frames that cannot be carried', async () => {
  const { port, socket } = await listening();
  port.send(frameOf('C1 00 7E'), frameOf('C1 02 47 0F 7E'), frameOf('7E 93'), frameOf('C1 11'));
  expect(await nextHex(socket)).toBe('7ec1007e470f7e7ec111470f7e');
  expect(port.log.slice(1)).toEqual([
    'sent c1007e absent',
    'sent c111 absent',
    '1 frames-lost: not sent: the 3705 emulator cannot carry data that contains 47 0F 7E',
    expect.stringContaining('takes address 7E for a flag'),
    'drained',
  ]);
});

test.skipIf(lacks('samples'))('has the same dialogue as was recorded with i3274', async () => {
  const { port, socket } = await listening();
  const recorded = [...readFileSync(sample('peer-i3274.txt'), 'utf8').matchAll(/^[\d.]+ (TX|RX) (.*)/gm)];
  expect(recorded.length).toBeGreaterThan(50);
  for (const [, way, hex] of recorded) {
    const bytes = parseHex(hex);
    const frame = { bytes: bytes.slice(1, -3) };
    if (way === 'TX') {
      port.send(frame);
      expect(await nextHex(socket)).toBe(toHex(bytes));
    } else {
      socket.write(bytes);
      expect(await new Promise((resolve) => (port.on.received = resolve))).toMatchObject(frame);
    }
  }
});

test('release 4, connecting: answers every RTS, and starts again when either connection goes', async () => {
  const sockets = [];
  const server = await startServer((socket) => sockets.push(socket));
  const port = await openPort(`tcp:127.0.0.1:${server.number}?framing=ibm3705&signals=true`, 'secondary');
  await until(() => sockets.length).toBe(2);
  const [data, signals] = sockets;
  for (let turn = 0; turn < 2; turn++) {
    signals.write(Buffer.of(0x08));
    expect(await nextHex(signals)).toBe('80');
  }
  data.write(parseHex('7E C1 93 47 0F 7E'));
  await until(port.received).toEqual(['c193 absent']);
  expect(port.signals).toEqual([{ rts: true, cts: true }]);
  signals.destroy();
  await until(() => sockets.length).toBe(4);
  await until(() => port.log.slice(2)).toEqual([expect.stringContaining('closed the connection'), 'line-up']);
});

test('release 4, listening: raises RTS, and keeps what came before the second connection', async () => {
  const port = await openPort('listen:0?framing=ibm3705&signals=true', 'primary');
  (await dial(port)).write(parseHex('7E C1 1F 47 0F 7E'));
  const signals = await dial(port);
  expect(await nextHex(signals)).toBe('08');
  signals.write(Buffer.of(0x80));
  await until(() => port.signals).toEqual([{ rts: true, cts: true }]);
  await until(() => port.log).toEqual(['line-up', 'received c11f absent']);
});

test('release 4, listening: a lone connection that has gone does not wait to be paired with the next', async () => {
  const port = await openPort('listen:0?framing=ibm3705&signals=true', 'primary', { clock: new VirtualClock() });
  const lone = await dial(port);
  lone.end();
  await until(() => port.log).toEqual([expect.stringContaining('the second connection')]);
});

test('says what to do about a peer that makes one connection, and about a monitor', async () => {
  const clock = new VirtualClock();
  const line = 'listen:0?framing=ibm3705&signals=true';
  const port = await openPort(line, 'primary', { clock });
  await dial(port);
  await until(() => clock.run(500).then(() => port.log)).toEqual([expect.stringContaining('leave out signals=true')]);
  await expect(openPort(line, 'monitor')).rejects.toThrow(/a monitor cannot have signals=true/);
});
