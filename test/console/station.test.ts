import { Readable } from 'node:stream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Station } from '../../src-main/console/station/station.ts';
import { startMux } from '../../src-main/mux/start-mux.ts';
import { Waiters } from '../../src-shared/base/waiters.ts';
import { muxConfig, portConfig } from '../../src-shared/config/model.ts';
import { ECHO } from '../../src-shared/tester/replies.ts';
import { terminal } from '../mux/lab.ts';
import { VirtualClock } from '../support/virtual-clock.ts';

/** A primary station with one line of input, cabled to ZLU 2: a secondary that echoes once it is enabled. */
async function primaryStation() {
  const [clock, changes, printed] = [new VirtualClock(), new Waiters(), []];
  const terminals = [terminal(1, '0:0', 'primary', 0xc1, { noSlowPoll: true }), terminal(2, '0:1', 'secondary', 0xc1)];
  const config = muxConfig({ ports: [portConfig('0:0'), portConfig('0:1')], terminals });
  const mux = await startMux(config, { clock, onActivity: () => changes.wake() });
  onTestFinished(() => mux.close());
  mux.setReplies(2, ECHO);
  const finished = vi.fn();
  const options = {
    input: Readable.from([Buffer.from('HELLO\n')]),
    print: async (line) => void printed.push(line),
    tell: () => undefined,
    hex: false,
    interrupted: new AbortController().signal,
    changes,
  };
  void new Station(mux, terminals[0], options).run().then(finished);
  return { clock, mux, printed, finished };
}

test('a station that waits for its far end is woken by events, and not by a timer of its own', async () => {
  const { clock, mux, printed, finished } = await primaryStation();
  const timers = vi.spyOn(clock, 'after');
  await clock.run(60_000);
  // The link and the cable set a few for each SNRM, which goes once a second.
  expect(timers.mock.calls.length).toBeLessThan(60 * 10);
  expect(finished).not.toHaveBeenCalled();

  mux.request(2, 'enable');
  await clock.run(3000);
  expect(printed).toEqual(['HELLO\n']);
  expect(finished).toHaveBeenCalledWith({ undelivered: 0, badLines: 0 });
});

test('a primary stops collecting answers after 10 s, although they keep coming', async () => {
  const { clock, mux, printed, finished } = await primaryStation();
  mux.request(2, 'enable');
  await clock.run(50);
  const talker = mux.openProgram();
  for (let count = 0; count < 1000; count++) void talker.send(2, Buffer.alloc(100, 'x'));
  await clock.run(9000);
  expect(finished).not.toHaveBeenCalled();
  await clock.run(4000);
  expect(finished).toHaveBeenCalledOnce();
  expect(printed.length).toBeGreaterThan(50);
});
