import { expect, test } from 'vitest';
import { portConfig } from '../../src-shared/config/model.ts';
import { parseFrameText } from '../../src-shared/tester/frame-text.ts';
import { settle } from '../conformance/virtual-time.ts';
import { lab, terminal } from './lab.ts';

test('a disabled terminal takes a new address and keeps its receiver, while its neighbour runs on', async () => {
  const { mux, enable, show, frames } = await lab();
  const program = mux.openProgram();
  program.receiveFrom(2);
  await enable(1, 11);
  await mux.configureTerminal(terminal(2, '0:0', 'primary', 0x55));
  await mux.configureTerminal(terminal(12, '0:1', 'secondary', 0x55));
  await enable(2, 12);
  expect([1, 2, 11, 12].map((zlu) => show(zlu).state)).toEqual(['Up', 'Up', 'Up', 'Up']);
  expect(show(2).receiver).toBe(program.zlu);
  expect(mux.config.terminals[1].station.address).toBe(0x55);
  expect(frames('0:0').flatMap(({ bytes }) => (bytes[1] === 0x93 ? bytes[0] : []))).toEqual([0x41, 0x55]);
});

test('terminals move to ports that were monitors, and one that is left empty becomes a monitor', async () => {
  const { mux, enable, show, port } = await lab({
    ports: ['0:0', '0:1', '0:2', '0:3'].map((name) => portConfig(name)),
  });
  for (const [zlu, address] of [
    [1, 0x41],
    [2, 0x42],
  ])
    await mux.configureTerminal(terminal(zlu, '0:2', 'primary', address));
  await mux.configureTerminal(terminal(12, '0:3', 'secondary', 0x42));
  await enable(2, 12);
  expect(['0:0', '0:1', '0:2', '0:3'].map((name) => port(name).role)).toEqual([
    'monitor',
    'secondary',
    'primary',
    'secondary',
  ]);
  expect(show(2).state).toBe('Up');
});

test.each([
  [terminal(1, '0:0', 'primary', 0x55), 'ZLU 1 must be disabled first'],
  [terminal(2, '0:0', 'primary', 0x41), 'two terminals have address 41'],
  [terminal(2, '0:1', 'primary', 0x55), 'all primary or all secondary'],
  [terminal(2, '0:5', 'primary', 0x55), 'port 0:5 is not in use'],
  [terminal(2, '0:0', 'primary', 0x55, { controlledRts: true }), 'drives RTS'],
])('bad settings %# change nothing', async (settings, message) => {
  const { mux, enable } = await lab();
  await enable(1);
  const before = mux.config;
  await expect(mux.configureTerminal(settings)).rejects.toThrow(message);
  expect(mux.config).toEqual(before);
});

test('a loop runs through the mux, takes new TEST data and answers a frame sent by hand', async () => {
  const onLoop = { loop: true, halfDuplex: true };
  const { mux, clock, enable, show } = await lab({
    terminals: [terminal(1, '0:0', 'primary', 0x41, onLoop), terminal(11, '0:1', 'secondary', 0x41, onLoop)],
  });
  await enable(11, 1);
  expect(show(1).state).toBe('Up');
  expect([1, 11].map((zlu) => mux.setLoopTestData(zlu, Uint8Array.of(1)))).toEqual(['IO_OK', 'IO_PROT_REJ']);
  mux.request(1, 'disable');
  await clock.run(500);
  const send = (text) => settle(clock, mux.portTools('0:0').sendFrame(parseFrameText(text), { listenMs: 500 }));
  await send('TEST 41 P 55');
  expect((await send('UP FF')).heard.map(({ bytes }) => bytes.at(-1))).toContain(0x55);
});
