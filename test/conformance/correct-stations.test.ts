import { describe, expect, it, onTestFinished } from 'vitest';
import { Log } from '../../src-main/mux/log.ts';
import { startMux } from '../../src-main/mux/start-mux.ts';
import { listCases } from '../../src-main/tester/conformance/suites.ts';
import { muxConfig, portConfig, stationSettings } from '../../src-shared/config/model.ts';
import { bench, failures, idsWith, testPlain } from './bench.ts';
import { FRAME_SIZE, N2 } from './plain-station.ts';

/** `data` is `echo`, `stream` (it always has more to send) or nothing. */
async function testOurs(role, { data, ...changes }, known) {
  const { clock, cables, run } = bench(role);
  const station = stationSettings(role, 0xc1, { t1Ms: 200, pollTimeoutMs: 10_000, ...changes });
  const config = muxConfig({
    ports: [portConfig('0:0', { lines: ['emulated:bench'] })],
    terminals: [{ zlu: 1, port: '0:0', name: 'device', station }],
  });
  const mux = await startMux(config, { clock, cables, log: new Log(clock) });
  onTestFinished(() => mux.close());
  const program = mux.openProgram();
  program.receiveFrom(1);
  void (async () => {
    for (let delivery; (delivery = await program.read());) {
      if (data === 'echo' && delivery.kind === 'message') void program.send(1, delivery.data);
    }
  })();
  let count = 0;
  // The pause keeps a terminal that is down, and so fails each message at once, from spinning.
  const feed = () => void program.send(1, Uint8Array.of(count >> 8, count++)).then(() => clock.after(5, feed));
  if (data === 'stream') for (let i = 0; i < 20; i++) feed();
  mux.request(1, 'enable');
  const { modulo, window, n2, maxInfoBytes: frameSize } = station;
  return run(known ? { modulo, window, n2, frameSize } : { modulo });
}

const VARIANTS = [
  {},
  { data: 'echo' },
  { data: 'stream' },
  { data: 'echo', rej: true },
  { data: 'echo', twoWaySimultaneous: true },
  { data: 'stream', twoWaySimultaneous: true, rej: true },
  { data: 'echo', window: 1, n2: 2, maxInfoBytes: 64 },
  { data: 'stream', window: 2, halfDuplex: true, remotePowerControl: true },
  { modulo: 128 },
  { data: 'echo', modulo: 128, window: 127, rej: true },
  { data: 'stream', modulo: 128, window: 10, twoWaySimultaneous: true },
];

describe.each(['secondary', 'primary'])('a correct %s passes', (role) => {
  it.each(VARIANTS)('ours, with %j', async (variant) => {
    const report = await testOurs(role, variant, true);
    expect(failures(report)).toEqual([]);
    expect(report).toMatchObject({ notRun: 0, leftDisconnected: true });
    expect(report.notApplicable).toBeLessThan(variant.data ? 9 : 20);
  });

  it.each([{}, { data: 'echo', window: 3 }])('ours, with %j and its limits not given', async (variant) => {
    const report = await testOurs(role, variant, false);
    expect(failures(report)).toEqual([]);
    expect(report.notRun).toBe(0);
  });

  const ownHabits =
    role === 'secondary' ? ['ua-to-any-disc', 'distrusts-rejected-poll', 'later-hdlc'] : ['xid-first', 'multipoint'];
  const habits = ['small-buffer', 'late-acknowledgment', 'ends-with-rr', 'slow', ...ownHabits];
  it.each([{}, { echo: true }, ...habits.map((habit) => ({ habit, echo: true }))])(
    'a plain one, with %j',
    async (station) => {
      const report = await testPlain(role, station, { window: 7, frameSize: FRAME_SIZE, n2: N2 });
      expect(failures(report)).toEqual([]);
      expect(report.notRun).toBe(0);
    },
  );

  it('and every case is passed by some station', async () => {
    const reports = [
      await testOurs(role, { data: 'echo', rej: true }, true),
      await testOurs(role, { modulo: 128 }, true),
      await testPlain(role, { habit: 'small-buffer', echo: true }),
    ];
    const passed = new Set(reports.flatMap((report) => idsWith('pass', report)));
    expect(listCases(role).filter(({ id }) => !passed.has(id))).toEqual([]);
  });
});

it('finds the optional features that a plain secondary lacks not applicable', async () => {
  const report = await testPlain('secondary', { echo: true }, { window: 7, frameSize: FRAME_SIZE, n2: N2 });
  expect(idsWith('not-applicable', report)).toEqual([
    ...['back-to-modulo-8', 'broadcast-xid', 'sends-rej', 'obeys-rej', 'device-busy'],
    ...['xid-disconnected', 'xid-connected', 'test-disconnected', 'test-echo', 'ui', 'up'],
  ]);
});

it('takes under 30 s of line time for a secondary at 9600 bit/s and a T1 of 200 ms', async () => {
  for (const data of [undefined, 'echo'])
    expect((await testOurs('secondary', { data })).durationMs).toBeLessThan(30_000);
});
