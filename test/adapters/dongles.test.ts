import { describe, expect, test } from 'vitest';
import { parseHex, toSpacedHex } from '../../src-shared/base/hex.ts';
import { frameOf } from '../line/support.ts';
import { lacks } from '../support/needs.ts';
import { VirtualClock } from '../support/virtual-clock.ts';
import { ATTACH } from './stand-ins/attach.ts';
import { hdlcGateway, sdlcBridge } from './stand-ins/devices.ts';
import { openPort, until } from './support.ts';

const bytesOf = (hex) => [...parseHex(hex)];

test.each([
  [sdlcBridge, 'C1 93 27 7A FF EF', 'C1 93 27 7A F0 B8 FF EF'],
  [sdlcBridge, 'C1 10 FF FF 63 0C FF EF', 'C1 10 FF FF 63 0C F0 B8 FF EF'],
  [sdlcBridge, 'C1 93 47 0F FF EF', 'C1 93 47 0F B1 C7 FF EF'],
  [sdlcBridge, 'C1 93 FF FE', 'C1 93 FF FE'],
  [sdlcBridge, 'FF F3 01', 'FF F4 01'],
  [hdlcGateway, '7E C1 11 3D DD 7E', '7E C1 7D 31 3D DD 7E'],
])('a stand-in with its line looped back answers as the firmware does: %#', (createDevice, sent, expected) => {
  const answer = [];
  const device = createDevice(
    (bytes) => answer.push(...bytes),
    (frame) => device.fromLine(frame),
  );
  bytesOf(sent).forEach(device.fromHost);
  expect(toSpacedHex(answer)).toBe(expected);
});

test.each([
  ['sdlcbridge&baud=14400', 'primary', {}, /cannot run at 14400 bit\/s\. Its rates are 1, 10, .*115200/],
  ['hdlcgw', 'secondary', { rateBps: 4800 }, /cannot run at 4800 bit\/s\. Its rates are 9600 to 983000/],
  ['hdlcgw', 'monitor', { encoding: 'nrzi' }, /HDLCGW has no NRZI/],
  ['sdlcbridge&dir=command', 'monitor', {}, /cannot tap a line, because it supplies the clock/],
])('refuses framing=%s as a %s with %o', async (options, role, setup, message) => {
  await expect(openPort(`serial:COM3?framing=${options}`, role, setup)).rejects.toThrow(message);
});

describe.skipIf(lacks('socat'))('on a pseudo-terminal', () => {
  async function ready(createDevice, options, role = 'primary', clock = new VirtualClock()) {
    const stand = await ATTACH.serial(createDevice, options, role, { clock });
    await until(() => stand.port.up).toBe(true);
    return { ...stand, clock };
  }

  test('an SDLCBridge is given its rate and signals, and its inputs are followed', async () => {
    const { port, device, clock } = await ready(sdlcBridge, 'framing=sdlcbridge&baud=19200');
    expect(device).toMatchObject({ rateIndex: 10, outputs: [0, 0, 0, 1] });
    expect(port.adapter.info).toMatchObject({
      description: expect.stringMatching(/ · 19200 SDLCBridge$/),
      rateBps: 19_200,
    });
    device.inputs = [1, 0];
    clock.advance(100);
    const outputs = { cts: true, dsr: true, dcd: true };
    await until(() => port.signals).toEqual([
      { dtr: true, rts: false, ...outputs },
      { dtr: false, rts: true, ...outputs },
    ]);
  });

  test('monitors set no signal, and an HDLCGW keeps its clock as it was', async () => {
    const bridge = await ready(sdlcBridge, 'framing=sdlcbridge', 'monitor');
    const gateway = await ready(hdlcGateway, 'framing=hdlcgw&baud=1200', 'monitor');
    expect(bridge.device.outputs).toEqual([0, 0, 0, 0]);
    await until(() => gateway.device.commands).toEqual(['LOOPBACK OFF']);
    expect([bridge.sentFrames, gateway.sentFrames]).toEqual([[], []]);
  });

  test('a frame has left when its bits have, not when the dongle took it', async () => {
    const { port, sentFrames, clock } = await ready(sdlcBridge, 'framing=sdlcbridge&baud=1200');
    port.send(frameOf('C1 93'));
    await until(() => sentFrames).toMatchObject([{ bytes: bytesOf('C1 93 27 7A') }]);
    await clock.run(39);
    expect(port.log).toEqual(['line-up']);
    await clock.run(1);
    await until(() => port.log).toEqual(['line-up', 'sent c193 good', 'drained']);
  });

  test('an HDLCGW is given its rate, and what it only counts becomes events', async () => {
    const { port, device } = await ready(hdlcGateway, 'framing=hdlcgw&baud=38400');
    await until(() => device.commands).toEqual(['BAUD 38400', 'CLOCK ON', 'LOOPBACK OFF']);
    await until(() => device.logLevel).toBe(2);
    device.pushCounters();
    for (const aborted of [false, true, false]) device.fromLine({ bytes: bytesOf('C1 93 47 0F'), aborted });
    device.sentBad++;
    await until(() => port.log).toEqual([
      'line-up',
      '1 frames-discarded: aborted',
      '2 frames-discarded: bad-fcs',
      '1 frames-lost: the HDLCGW had no room to send them',
    ]);
  });

  test.each([
    [hdlcGateway, 'hdlcgw', 1023, 'it has 1,023 bytes, and HDLCGW takes 1,022 bytes'],
    [sdlcBridge, 'sdlcbridge', 3329, 'it has 3,329 bytes, and SDLCBridge takes 3,328 bytes'],
  ])('a frame too long for the dongle is left out and reported: %#', async (createDevice, framing, length, cause) => {
    const { port, sentFrames, clock } = await ready(createDevice, `framing=${framing}`);
    port.send({ bytes: new Uint8Array(length) }, frameOf('C1 11'));
    await until(() => sentFrames).toMatchObject([{ bytes: bytesOf('C1 11 3D DD') }]);
    await until(() => clock.run(1).then(() => port.log)).toEqual([
      'line-up',
      'sent c111 good',
      `1 frames-lost: not sent: ${cause}. Lower the frame size`,
      'drained',
    ]);
  });

  test.each(['sdlcbridge', 'hdlcgw'])('a device that is no %s never comes up, and is named', async (framing) => {
    const clock = new VirtualClock();
    const mute = () => ({ fromHost: () => undefined });
    const { port } = await ATTACH.serial(mute, `framing=${framing}`, 'primary', { clock });
    await until(() => clock.run(1000).then(() => port.log)).toEqual([
      expect.stringMatching(/^line-down: no (SDLCBridge|HDLCGW) answers\. Check the device and framing=/),
    ]);
  });
});
