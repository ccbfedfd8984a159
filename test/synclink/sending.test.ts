import { describe, expect, test } from 'vitest';
import { realClock } from '../../src-main/system/real-clock.ts';
import { until } from '../adapters/support.ts';
import { frameOf } from '../line/support.ts';
import { SIGNAL, bench, skip } from './bench.ts';

const SNRM = frameOf('C1 93');
const drained = (port, times = 1) => until(() => port.log.filter((entry) => entry === 'drained').length).toBe(times);

describe.skipIf(skip).each(['Linux USB', 'Windows'])('%s', (driver) => {
  test('tells of a frame only when it has left', async () => {
    const [device] = bench(driver, { modem_bps: 9600 });
    const port = await device.open('primary');
    const startMs = realClock.nowMs();
    port.send({ bytes: new Uint8Array(120) }, { bytes: new Uint8Array(120) });
    await drained(port);
    const [first, second] = port.sentFrames.map(({ timeMs }) => timeMs - startMs);
    expect([first > 100, second > 200]).toEqual([true, true]);
  });

  test('without a clock, goes down and says so once, and comes back when the clock does', async () => {
    const [near, far] = bench(driver, { modem_bps: 0 });
    far.set({ modem_bps: 9600 });
    const [port, peer] = await Promise.all([near.open('primary'), far.open('secondary')]);
    port.send(SNRM);
    await until(() => near.get('writes')).toBe(3);
    expect(port.log).toEqual([
      'line-up',
      expect.stringMatching(/^line-down: .*no transmit clock on TxC.*clock=internal/),
    ]);
    near.set({ modem_bps: 9600 });
    await until(() => port.up).toBe(true);
    port.send(frameOf('C1 11'));
    await until(peer.received).toEqual(['c111 good']);
    await until(() => port.log.slice(2)).toEqual(['line-up', 'sent c111 good', 'drained']);
  });

  test('gives up a blocked transmission when told to, and sends the next', async () => {
    const [near, far] = bench(driver);
    near.set({ modem_bps: 0 });
    const [port, peer] = await Promise.all([near.open('primary', '?rts=sending&cts=false'), far.open('secondary')]);
    port.send({ bytes: new Uint8Array(4000) }, SNRM);
    await until(() => near.get('writes')).toBe(1);
    port.cancelSend();
    await until(() => near.get('outputs')).toBe(SIGNAL.dtr);
    near.set({ modem_bps: 9600 });
    port.send(frameOf('C1 11'));
    await until(() => port.log).toEqual(['line-up', 'sent c111 good', 'drained']);
    await until(peer.received).toEqual(['c111 good']);
  });

  test('with controlled RTS, raises it, waits for CTS, and drops it after the last frame', async () => {
    const [device] = bench(driver, { cts_follows_rts: 1 });
    const port = await device.open('secondary', '', { controlledRts: true });
    port.send(SNRM, SNRM);
    await drained(port);
    const expected = { rts_at_write: 1, cts_at_write: 1, outputs: SIGNAL.dtr };
    expect(device.read(...Object.keys(expected))).toEqual(expected);
    await until(() => port.signals.map(({ rts, cts }) => [rts, cts].join())).toEqual([
      'false,false',
      'true,true',
      'false,false',
    ]);
  });

  test('on two wires, drives the pair only to send, waits its turn, and does not hear itself', async () => {
    const [device] = bench(driver, { heard_by: 0b0001 });
    const port = await device.open('secondary', '?wires=2&turnaround=30');
    port.on.received = () => port.send(frameOf('C1 73'));
    device.inject('C1 93 27 7A');
    await drained(port);
    const expected = { rts_at_write: 1, receiver_at_write: 0, outputs: SIGNAL.dtr, receiver: 1, queued: 0 };
    expect(device.read(...Object.keys(expected))).toEqual(expected);
    expect(port.log).toEqual(['line-up', 'received c193 good', 'sent c173 good', 'drained']);
    expect(port.sentFrames[0].timeMs - port.frames[0].timeMs).toBeGreaterThan(30);
  });

  test('loops back on request without reaching the line, even on two wires, and returns to it', async () => {
    const [near, far] = bench(driver);
    const [port, peer] = await Promise.all([near.open('primary', '?wires=2'), far.open('monitor')]);
    await port.adapter.setLoopback(true);
    port.send(SNRM);
    await until(port.received).toEqual(['c193 good']);
    await port.adapter.setLoopback(false);
    port.send(frameOf('C1 11'));
    await until(peer.received).toEqual(['c111 good']);
    expect(port.received()).toEqual(['c193 good']);
  });
});

describe.skipIf(skip)('on any driver', () => {
  test('CTS that stays off takes the line down with advice, and it is tried again later', async () => {
    const [device] = bench('Linux PCI');
    const port = await device.open('primary', '', { controlledRts: true });
    port.send(SNRM);
    await until(() => port.log.at(-1)).toMatch(/^line-down: .*CTS stays off.*cts=false/);
    expect(device.read('writes', 'outputs')).toEqual({ writes: 0, outputs: SIGNAL.dtr });
    await until(() => port.up).toBe(true);
  });

  test('flags fill a transmission, and ones follow it where asked or as the go-ahead', async () => {
    const [near, far] = bench('Linux PCI');
    const [marking, looping] = await Promise.all([near.open('primary', '?idle=ones'), far.open('primary')]);
    marking.send(SNRM, SNRM);
    looping.adapter.send({ frames: [SNRM], goAhead: true });
    await Promise.all([drained(marking), drained(looping)]);
    for (const device of [near, far]) expect(device.read('idle_between', 'idle')).toEqual({ idle_between: 0, idle: 3 });
  });

  test('a frame that underran is shown as aborted', async () => {
    const port = await bench('Linux PCI', { underruns: 1 })[0].open('primary');
    port.send(SNRM, SNRM);
    await until(() => port.log).toEqual(['line-up', 'sent c193 aborted', 'sent c193 good', 'drained']);
  });

  test('a frame that the kernel would cut short is left out and counted', async () => {
    const [near, far] = bench('Linux PCI');
    const [port, peer] = await Promise.all([near.open('primary'), far.open('secondary')]);
    port.send({ bytes: new Uint8Array(port.adapter.info.maxSendBytes + 1) }, SNRM);
    await until(peer.received).toEqual(['c193 good']);
    await until(() => port.losses).toMatchObject([{ count: 1, cause: expect.stringContaining('maxframe=') }]);
  });

  test("a maxframe above the driver's is told, and the cut frame is called back", async () => {
    const [device] = bench('Linux PCI', { modem_bps: 0 });
    const port = await device.open('primary', '?maxframe=9000');
    port.send({ bytes: new Uint8Array(5000) });
    await until(() => port.log.at(-1)).toMatch(/^line-down: .*refused a frame of 5000 bytes/);
    device.set({ modem_bps: 9600 });
    expect(device.get('sending')).toBe(0);
  });
});
