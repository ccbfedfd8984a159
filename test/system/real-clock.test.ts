import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { sleep } from '../../src-shared/base/clock.ts';
import { realClock } from '../../src-main/system/real-clock.ts';

const holdThread = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

it('lets an answer that came while the thread was held cancel its timeout', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const near = connect(server.address().port, '127.0.0.1');
  const [[far]] = await Promise.all([once(server, 'connection'), once(near, 'connect')]);
  onTestFinished(() => void [near.destroy(), far.destroy(), server.close()]);

  let timedOut = false;
  const answered = once(near, 'data');
  // As a slice of long work runs.
  await nextTurn();
  near.on(
    'data',
    realClock.after(10, () => (timedOut = true)),
  );
  far.write('final');
  holdThread(100);
  await answered;
  await sleep(realClock, 20);
  expect(timedOut).toBe(false);
});

it('never calls back early', async () => {
  holdThread(5);
  const startMs = realClock.nowMs();
  await sleep(realClock, 7.5);
  expect(realClock.nowMs() - startMs).toBeGreaterThanOrEqual(7.5);
});
