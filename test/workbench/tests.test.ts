// The engine's side of the Test view, on emulated cables in virtual time.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openCapture } from '../../src-main/capture/open-capture.ts';
import { startLiveCapture } from '../../src-main/capture/live-capture.ts';
import { startMux } from '../../src-main/mux/start-mux.ts';
import { OpenCaptures } from '../../src-main/workbench/open-captures.ts';
import { testsService } from '../../src-main/workbench/services/tests.ts';
import { toHex } from '../../src-shared/base/hex.ts';
import { muxConfig, portConfig, stationSettings } from '../../src-shared/config/model.ts';
import { settle } from '../conformance/virtual-time.ts';
import { scratchFolder } from '../support/commands.ts';
import { VirtualClock } from '../support/virtual-clock.ts';

const SECONDARY = { role: 'secondary', address: 0xc1, t1Ms: 200 };

/** A primary on 0:0 with its link to a secondary on 0:1, and a monitor on 0:2. */
async function bench() {
  const home = scratchFolder();
  vi.stubEnv('ZSCOPE_HOME', home);
  const clock = new VirtualClock(1_800_000_000_000);
  const captures = new OpenCaptures(clock);
  const capture = startLiveCapture({ clock, onProblem: expect.unreachable });
  const shown = captures.add(capture, { title: 'Live', kind: 'live', notes: [] });
  const terminals = ['primary', 'secondary'].map((role, index) => ({
    ...{ zlu: index + 1, port: `0:${index}`, name: role },
    station: stationSettings(role, 0xc1, { t1Ms: 200 }),
  }));
  const ports = ['0:0', '0:1', '0:2'].map((name) => portConfig(name));
  const mux = await startMux(muxConfig({ ports, terminals }), { clock, sink: capture });
  for (const { zlu } of terminals) mux.request(zlu, 'enable');
  onTestFinished(() => mux.close().finally(() => captures.close()));

  const service = testsService({
    clock,
    captures,
    log: { write: expect.unreachable },
    live: { runningMux: () => mux },
  });
  const host = { chooseSave: async ({ name }) => ({ path: join(home, name) }) };
  function call(name, ...given) {
    const { args, run } = service.calls[name];
    return run(...args.map((schema, index) => schema.parse(given[index])), { host });
  }
  const pass = (ms) => settle(clock, new Promise((resolve) => clock.after(ms, resolve)));
  const stateOf = (id) => service.state().runs.find((run) => run.id === id);
  async function finish(id) {
    while (stateOf(id).phase !== 'ended') await pass(100);
    return call('result', id);
  }
  await pass(500);
  const start = (tool, port, options) => call('start', { tool, port, options });
  const framesOf = (id, caseId) => settle(clock, call('caseFrames', id, caseId));
  return { mux, capture, captures, shown, service, call, start, pass, stateOf, finish, framesOf };
}

test.each([
  ['secondary', '0:0'],
  ['primary', '0:1'],
])(
  'our %s passes through a lent port, each frame is found in the trace, and the link comes back',
  async (role, port) => {
    const { mux, capture, start, finish, framesOf, pass } = await bench();
    const id = start('conformance', port, { device: { ...SECONDARY, role } });
    const { cases, total, ending } = await finish(id);
    expect(cases.filter(({ failure }) => failure)).toEqual([]);
    expect([cases.length, ending.stopped]).toEqual([total, undefined]);

    const numbers = [];
    for (const one of cases) {
      for (const { place, bytes, time } of await framesOf(id, one.id)) {
        const { record } = capture.frame(place.n);
        expect([record.port, toHex(record.bytes), Math.abs(record.timeUs - time * 1e6) < 2]).toEqual([
          port,
          bytes,
          true,
        ]);
        numbers.push(place.n);
      }
    }
    expect(new Set(numbers).size).toBe(numbers.length);
    await pass(40_000);
    expect(mux.snapshot().terminals.map(({ state }) => state)).toEqual(['Up', 'Up']);
  },
);

test('a test that is stopped gives back the port, and has reports even without the recording', async () => {
  const { mux, captures, shown, call, start, finish, framesOf, pass } = await bench();
  const id = start('conformance', '0:0', { device: SECONDARY });
  await pass(2000);
  expect(() => start('scan', '0:0', {})).toThrow('in use by another test');
  await expect(call('saveReport', id, 'html')).rejects.toThrow('that has ended');
  call('stop', id);
  const { cases, total, ending } = await finish(id);
  expect([cases.length < total, ending.stopped]).toEqual([true, 'The test was cancelled.']);
  expect(mux.snapshot().ports[0].lentTo).toBeUndefined();

  await mux.close();
  await captures.remove(shown);
  const frames = await framesOf(id, 'contact');
  expect(frames.map(({ place }) => place)).toEqual(frames.map(() => undefined));
  const saved = async (format) => (await call('saveReport', id, format)).name;
  expect(JSON.parse(readFileSync(await saved('json'), 'utf8'))).toMatchObject({ notRun: total - cases.length });
  expect(readFileSync(await saved('junit'), 'utf8')).toContain('errors="1"');
  const { capture, loaded } = await openCapture(await saved('capture'));
  onTestFinished(() => capture.close());
  await loaded;
  expect(frames.map((_, index) => toHex(capture.frame(index + 1).record.bytes))).toEqual(
    frames.map(({ bytes }) => bytes),
  );
});

test('a port that is removed ends its run with the cause', async () => {
  const { mux, start, finish, pass } = await bench();
  const id = start('bert', '0:0', { target: 0xc1, durationS: 3600 });
  await pass(2000);
  await mux.removePort('0:0');
  expect(await finish(id)).toMatchObject({ problem: expect.stringContaining('port 0:0 has been closed') });
});

test('what cannot be done is refused in words, and leaves no run', async () => {
  const { service, start } = await bench();
  expect(() => start('scan', '0:1', {})).toThrow('only a primary can poll');
  expect(() => start('loopback', '0:2', {})).toThrow('is a monitor');
  expect(() => start('conformance', '0:1', { device: SECONDARY })).toThrow('as it is a secondary');
  expect(() => start('conformance', '0:0', { device: { ...SECONDARY, window: 8 } })).toThrow('needs modulo 128');
  expect(() => start('replay', '0:0', { captureId: 9, as: 'frames', side: 'command' })).toThrow('no longer open');
  expect(() => start('frame', '0:0', { text: 'SNRN C1' })).toThrow('Did you mean SNRM?');
  expect(service.state().runs).toEqual([]);
});

test("only a tool's latest runs are kept, and they push out no other tool's", async () => {
  const { service, start, finish } = await bench();
  await finish(start('scan', '0:0', { addresses: [0xc1] }));
  for (let count = 0; count < 12; count++) await finish(start('frame', '0:0', { text: 'TEST C1 P' }));
  expect(service.state().runs.map(({ id }) => id)).toEqual([1, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13]);
});
