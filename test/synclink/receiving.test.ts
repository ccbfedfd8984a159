import { describe, expect, test } from 'vitest';
import { LossCounter } from '../../src-main/adapters/synclink/linux/loss-counter.ts';
import { weightOf } from '../../src-main/adapters/synclink/messages.ts';
import { Outbox } from '../../src-main/adapters/synclink/outbox.ts';
import { realClock } from '../../src-main/system/real-clock.ts';
import { until } from '../adapters/support.ts';
import { frameOf } from '../line/support.ts';
import { VirtualClock } from '../support/virtual-clock.ts';
import { DRIVERS, SIGNAL, bench, skip } from './bench.ts';

const SNRM = 'C1 93 27 7A';
const total = (losses, cause) => losses.reduce((sum, loss) => sum + (cause.test(loss.cause) ? loss.count : 0), 0);

/** Keeps this thread from its event loop. */
function blockUntil(isDone) {
  while (!isDone()) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
}

describe.skipIf(skip).each(Object.keys(DRIVERS))('%s', (driver) => {
  test('delivers good and bad frames, whatever their FCS ends in', async () => {
    const [device] = bench(driver);
    const port = await device.open('monitor');
    for (const hex of ['C1 93 27 00', 'C1 93 27 01', SNRM, '10 83 01 74 F4', `${SNRM} 00`]) device.inject(hex);
    await until(port.received).toEqual(['c193 bad', 'c193 bad', 'c193 good', '108301 good', 'c19327 bad']);
    expect(port.frames.map((frame) => frame.receivedFcs)).toEqual([0x0027, 0x0127, undefined, undefined, 0x007a]);
    expect(port.losses).toEqual([]);
  });

  test('counts the frames that the driver does not deliver', async () => {
    const [device] = bench(driver);
    const port = await device.open('monitor');
    device.inject('C1 93 27', { times: 3 });
    device.inject(SNRM, { as: 'aborted', times: 2 });
    device.inject(SNRM, { as: 'overrun' });
    device.inject(new Uint8Array(5000));
    const causes = [/^short-or-aborted$/, /^aborted$/, /overran/, /longer than the driver's limit/];
    const counts = () => causes.map((cause) => total(port.losses, cause));
    await until(counts).toEqual(driver === 'Windows' ? [3, 2, 1, 1] : [5, 0, 1, 1]);
    expect(port.losses.filter(({ cause, event }) => /aborted/.test(cause) !== (event === 'frames-discarded'))).toEqual(
      [],
    );
    expect(port.frames).toEqual([]);
  });

  test('goes on reading and dating frames while the main thread is stalled', async () => {
    const [device] = bench(driver);
    const port = await device.open('monitor');
    const batchStartsMs = Array.from({ length: 10 }, () => {
      const startMs = realClock.nowMs();
      device.inject(SNRM, { times: 50 });
      blockUntil(() => device.get('queued') === 0);
      return startMs;
    });
    expect(port.frames).toEqual([]);
    await until(() => port.frames.length).toBe(500);
    const times = batchStartsMs.flatMap((startMs, batch) => [startMs, port.frames[50 * batch].timeMs]);
    expect(times).toEqual(times.toSorted((a, b) => a - b));
    expect(port.losses).toEqual([]);
  });

  test('reports each change of the signals, and all of them again when the device is back', async () => {
    const [device] = bench(driver);
    const port = await device.open('primary');
    const raised = () =>
      port.signals.map((signals) =>
        Object.keys(signals)
          .filter((name) => signals[name])
          .join(' '),
      );
    const expected = ['rts dtr'];
    for (const [knobs, signals] of [
      [{}],
      [{ inputs: SIGNAL.dsr | SIGNAL.dcd }, 'rts dcd dsr dtr'],
      [{ inputs: SIGNAL.cts | SIGNAL.ri }, 'rts cts dtr ri'],
      [{ unplugged: 1 }],
    ]) {
      device.set(knobs);
      if (signals) expected.push(signals);
      await until(raised).toEqual(expected);
    }
    await until(() => port.log.at(-1)).toMatch(/^line-down: SyncLink \S+: there is no such device/);
    device.set({ unplugged: 0 });
    await until(raised).toEqual([...expected, 'rts cts dtr ri']);
    expect(port.log).toEqual(['line-up', expect.stringMatching(/it has gone/), expect.any(String), 'line-up']);
  });
});

describe.skipIf(skip)('what is particular to one driver', () => {
  test('a USB driver that adds the status byte is followed', async () => {
    const [device] = bench('Linux USB', { status_byte: 1 });
    const port = await device.open('monitor');
    for (const hex of [SNRM, 'C1 93 27 00']) device.inject(hex);
    await until(port.received).toEqual(['c193 good', 'c193 bad']);
  });

  test.for([
    ['Linux PCI', 40, /the kernel dropped them/],
    ['Linux USB', 1, /does not count how many/],
  ])("%s: an overflow of the kernel's queue is told", async ([driver, count, cause]) => {
    const [device] = bench(driver);
    const port = await device.open('monitor');
    device.inject(SNRM, { times: 100 });
    await until(() => port.losses).toEqual([{ event: 'frames-lost', count, cause: expect.stringMatching(cause) }]);
    expect(port.frames).toHaveLength(60);
  });
});

test.skipIf(skip)('a monitor that hears nothing points to its clock, until the first frame', async () => {
  const clock = new VirtualClock();
  const [near, , tap] = bench('Linux PCI');
  tap.set({ modem_bps: 0 });
  const [primary, monitor] = [await near.open('primary'), await tap.open('monitor', '', { clock })];
  primary.send(frameOf('C1 93'));
  await until(() => primary.log).toContain('drained');
  await clock.advance(10_000);
  expect(monitor.log.at(-1)).toMatch(/^line-down: .*heard nothing yet.*receive clock on RxC/);
  tap.set({ modem_bps: 9600 });
  primary.send(frameOf('C1 11'));
  await until(() => monitor.log.slice(2)).toEqual(['line-up', 'received c111 good']);
  await clock.advance(60_000);
  expect([monitor.up, tap.get('writes')]).toEqual([true, 0]);
});

test('the queue to the main thread is bounded, and tells of its losses in their place', () => {
  const [backlog, taken] = [new Int32Array(1), []];
  const frame = (number) => ({ report: 'received', frame: { bytes: Uint8Array.of(number) }, timeMs: number });
  const outbox = new Outbox((batch) => taken.push(...batch), backlog, 3 * weightOf(frame(0)));
  for (let number = 0; number < 1000; number++) {
    outbox.add(frame(number));
    outbox.flush();
  }
  expect(taken).toEqual([0, 1, 2].map(frame));
  backlog[0] = 0;
  outbox.add(frame(1000));
  outbox.flush();
  expect(taken.slice(3)).toMatchObject([{ event: { event: 'frames-lost', count: 997 }, timeMs: 3 }, frame(1000)]);
});

test('a frame counted but not yet readable is no loss, and counters may wrap', () => {
  const counters = (rxok) => ({ rxok: rxok >>> 0, rxshort: 0, rxabort: 0, rxlong: 0, rxover: 0 });
  let rxok = 2 ** 32 - 100;
  const counter = new LossCounter(counters(rxok));
  const losses = [];
  for (let nowMs = 0; nowMs < 1000; nowMs++) {
    if (nowMs === 500) rxok += 7;
    losses.push(...counter.update(counters(++rxok), nowMs));
    counter.frameRead();
    losses.push(...counter.update(counters(rxok), nowMs));
  }
  expect(losses).toMatchObject([{ count: 7 }]);
});
