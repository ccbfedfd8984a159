import { expect, test } from 'vitest';
import { EmulatedCables } from '../../src-main/adapters/emulated/cables.ts';
import { isIntact } from '../../src-shared/frame/record.ts';
import { frameOf } from '../line/support.ts';
import { VirtualClock } from '../support/virtual-clock.ts';
import { openPort } from './support.ts';

const SNRM = frameOf('C1 93');
const UA = frameOf('C1 73');
/** Flag, address, control, FCS and flag. */
const SNRM_BITS = 48;
const longFrame = (length) => ({ bytes: new Uint8Array(length).fill(0x40) });

/** Ports on one cable, each given as a role or `[role, setup]`. `lateMs` makes every timer late. */
async function cabled(ends, { lateMs = 0, ...shared } = {}) {
  const clock = new VirtualClock();
  const after = (delayMs, callback) => clock.after(Math.max(0, delayMs) + lateMs, callback);
  const cables = new EmulatedCables({ nowMs: () => clock.nowMs(), after });
  const ports = [];
  for (const [role, setup] of ends.map((end) => [end].flat())) {
    ports.push(await openPort('emulated:x', role, { clock, cables, ...shared, ...setup }));
  }
  clock.advance(1000);
  return { clock, ports, cable: cables.cable('x') };
}

test('the primary reaches everyone, and a secondary only the primary and monitors', async () => {
  const { clock, ports } = await cabled(['primary', 'secondary', 'secondary', 'monitor']);
  const [primary, first, second, monitor] = ports;
  first.on.received = () => first.send(UA);
  primary.send(SNRM);
  clock.advance(100);
  expect(ports.map((port) => port.received())).toEqual([
    ['c173 good'],
    ['c193 good'],
    ['c193 good'],
    ['c193 good', 'c173 good'],
  ]);
  expect(monitor.frames.map((frame) => frame.direction)).toEqual(['command', 'response']);
  expect(second.frames[0].timeMs).toBeCloseTo(1000 + SNRM_BITS / 9.6, 6);
  expect(primary.adapter.info).toMatchObject({ description: 'Emulated · 9600 NRZ', emulated: true, rateBps: 9600 });
});

test('a port alone sends, and hears nothing', async () => {
  const { clock, ports } = await cabled(['primary']);
  ports[0].send(SNRM);
  clock.advance(100);
  expect(ports[0].log).toEqual(['line-up', 'sent c193 good', 'drained']);
  expect(ports[0].signals).toEqual([{ rts: true, cts: true, dcd: false, dsr: true, dtr: true }]);
});

test.each([0, 1, 15, 19])('timers %d ms late cost a fast line no time', async (lateMs) => {
  const { clock, ports } = await cabled(['primary', 'secondary'], { rateBps: 2_048_000, lateMs });
  for (const port of ports) port.on.received = () => port.send(SNRM);
  ports[0].send(SNRM);
  clock.advance(100);
  const turnMs = (2 * SNRM_BITS) / 2048;
  const answers = ports[0].frames;
  // A busy line hands its frames over every 8 ms, so the latest are still to come.
  expect(answers.length).toBeGreaterThan((99 - 8 - lateMs) / turnMs);
  expect(answers.at(-1).timeMs).toBeCloseTo(1000 + answers.length * turnMs, 6);
});

test('after a long stall a frame keeps its time, but the line does not make up for it', async () => {
  const { clock, ports } = await cabled(['primary', 'secondary'], { lateMs: 400 });
  for (const port of ports) port.on.received = () => port.send(SNRM);
  ports[0].send(SNRM);
  clock.advance(500);
  expect(ports[1].frames[0].timeMs).toBeCloseTo(1005, 6);
  expect(ports[1].frames.length).toBeLessThan(5);
});

test.each(['nrz', 'nrzi'])('transmissions follow each other at once in %s', async (encoding) => {
  const { clock, ports } = await cabled(['primary', 'secondary'], { encoding });
  const [primary, secondary] = ports;
  const next = () => primary.sentFrames.length < 256 && primary.send({ bytes: Uint8Array.of(1, primary.log.length) });
  primary.on.drained = next;
  next();
  clock.advance(2000);
  expect(secondary.frames.filter(isIntact)).toHaveLength(256);
  expect(secondary.frames).toHaveLength(256);
});

test('a long frame is announced while it arrives', async () => {
  const { clock, ports } = await cabled(['primary', 'secondary']);
  ports[0].send(longFrame(1000));
  clock.advance(505);
  expect([ports[1].parts, ports[1].frames]).toEqual([50, []]);
});

test('the wrong encoding gives no good frame', async () => {
  const { clock, ports } = await cabled([['primary', { encoding: 'nrzi' }], 'secondary']);
  ports[0].send({ bytes: Uint8Array.from({ length: 2000 }, (_, i) => i * 37) });
  clock.advance(5000);
  expect(ports[1].frames.length).toBeGreaterThan(0);
  expect(ports[1].frames.filter(isIntact)).toEqual([]);
});

test('secondaries that answer together collide, even with the same bytes', async () => {
  const { clock, ports } = await cabled(['primary', 'secondary', 'secondary']);
  const [primary, ...secondaries] = ports;
  for (const port of secondaries) port.on.received = () => port.send(UA);
  primary.send(SNRM);
  clock.advance(100);
  expect(primary.frames.map(isIntact)).toEqual([false]);
  expect(secondaries.map((port) => port.log.at(-1))).toEqual(['drained', 'drained']);
});

test('bit errors come at their rate, the same for the same seed', async () => {
  async function run(seed) {
    const { clock, ports, cable } = await cabled(['primary', 'secondary'], { rateBps: 1_000_000 });
    cable.setBitErrorRate(1e-4, seed);
    ports[0].send(...Array(2000).fill(longFrame(122)));
    clock.advance(3000);
    expect(ports[0].sentFrames.every(isIntact)).toBe(true);
    return ports[1].frames.flatMap((frame, index) => (isIntact(frame) ? [] : [index]));
  }
  const hit = await run(7);
  // 1,000 bits a frame: 190 are expected, give or take 13.
  expect(Math.abs(hit.length - 190)).toBeLessThan(45);
  expect(await run(7)).toEqual(hit);
  expect(await run(8)).not.toEqual(hit);
  expect(() => new EmulatedCables(new VirtualClock()).cable('x').setBitErrorRate(2)).toThrow(/from 0 to 1/);
});

test.each(['nrz', 'nrzi'])('pulling the cable at any bit cuts a frame, which goes again, in %s', async (encoding) => {
  for (let bit = 0; bit < 2 * SNRM_BITS; bit++) {
    const { clock, ports, cable } = await cabled(['primary', 'secondary'], { encoding });
    ports[0].send(SNRM, UA);
    clock.advance(bit / 9.6);
    cable.pull();
    clock.advance(bit % 2 ? 100 : 0);
    cable.plug();
    clock.advance(100);
    expect(ports[0].log).toEqual(['line-up', 'sent c193 good', 'sent c173 good', 'drained']);
    // A cut in the last bits of a flag can leave the frame whole, as on a real line.
    expect([...new Set(ports[1].received().filter((text) => text.endsWith('good')))]).toEqual([
      'c193 good',
      'c173 good',
    ]);
  }
});

test('without its cable a port loses its signals, and sending blocks until it is cancelled', async () => {
  const { clock, ports, cable } = await cabled(['primary', 'secondary']);
  const [primary, secondary] = ports;
  primary.send(longFrame(100));
  clock.advance(20);
  cable.pull();
  clock.advance(1000);
  expect(primary.signals.at(-1)).toEqual({ rts: true, cts: false, dcd: false, dsr: false, dtr: true });
  expect(secondary.frames).toMatchObject([{ damage: 'aborted' }]);
  primary.cancelSend();
  cable.plug();
  clock.advance(1000);
  expect(primary.log).toEqual(['line-up']);
  expect(primary.signals.at(-1)).toMatchObject({ cts: true, dcd: true, dsr: true });
});

test('controlled RTS shows once for a run of bursts, and as DCD at the far end', async () => {
  const { clock, ports } = await cabled(['primary', ['secondary', { controlledRts: true }]]);
  for (let burst = 0; burst < 200; burst++) {
    ports[1].send(UA);
    clock.advance(50);
  }
  clock.advance(5000);
  expect(ports[1].signals.map(({ rts }) => rts)).toEqual([false, true, false]);
  expect(ports[0].signals.map(({ dcd }) => dcd)).toEqual([false, true, false]);
});

test('closed ports leave no timer running', async () => {
  const { clock, ports } = await cabled(['primary', 'secondary'], { controlledRts: true });
  ports[0].send(longFrame(5000));
  clock.advance(20);
  for (const port of ports) await port.close();
  clock.advance(20);
  expect(clock.step()).toBe(false);
});
