import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { realClock } from '../../src-main/system/real-clock.ts';
import { serveConnection } from '../../src-main/workbench/connection.ts';
import { SCROLLBACK_CHARS, Scrollback } from '../../src-main/workbench/scrollback.ts';
import { connectToEngine } from '../../src-shared/api/client.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { channelPair } from './channel-pair.ts';

function serve(services, clock = realClock) {
  const [near, far] = channelPair();
  const onFault = vi.fn();
  const connection = serveConnection(far, { services, clock, host: {}, onFault });
  onTestFinished(() => connection.close());
  return { channel: near, onFault };
}

const sums = {
  calls: {
    double: { args: [z.object({ value: z.int() })], run: ({ value }) => 2 * value },
    refuse: { args: [], run: () => Promise.reject(new UserError('no such ZLU')) },
    crash: { args: [], run: () => Promise.reject(new TypeError('x is undefined')) },
    wait: { args: [], run: () => new Promise(() => undefined) },
  },
};

test('arguments are checked, and failures arrive as plain messages', async () => {
  const { channel, onFault } = serve({ sums });
  const client = connectToEngine(channel, () => undefined);
  const { api } = client;
  await expect(api.sums.double({ value: '2' })).rejects.toThrow(/^sums.double, argument 1.value: .*expected number/);
  await expect(api.sums.constructor()).rejects.toThrow('there is no call named sums.constructor');
  await expect(api.sums.refuse()).rejects.toThrow(new UserError('no such ZLU'));
  await expect(api.sums.crash()).rejects.toThrow('x is undefined (a fault in zscope)');
  expect(onFault.mock.calls).toEqual([['sums.crash: x is undefined']]);

  for (const rubbish of ['', 'null', '{"t":"q"}', '{"t":"q","i":"1","m":{},"a":1}', '[']) channel.post(rubbish);
  expect(await api.sums.double({ value: 2 })).toBe(4);

  const waiting = api.sums.wait();
  client.close();
  await expect(waiting).rejects.toThrow('the connection to zscope was lost');
});

test('only changes are pushed, a tenth of a second apart, and none while the window is behind', async () => {
  const timers = [];
  const clock = { after: (delayMs, fire) => (timers.push({ delayMs, fire }), () => undefined) };
  let count = 0;
  const services = { sums, fixed: { calls: {}, state: () => 'same' }, counter: { calls: {}, state: () => count } };
  const { channel } = serve(services, clock);
  const pushes = [];
  channel.onMessage((text) => JSON.parse(text).t === 'q' && pushes.push(JSON.parse(text)));

  channel.post(JSON.stringify({ t: 'q', i: '1', m: 'subscribe', a: [] }));
  await expect.poll(() => pushes).toMatchObject([{ a: [{ fixed: 'same', counter: 0 }] }]);
  count = 7;
  expect(timers).toEqual([]);
  channel.post(JSON.stringify({ t: 's', i: pushes[0].i }));
  await expect.poll(() => timers).toMatchObject([{ delayMs: 100 }]);
  timers[0].fire();
  await expect.poll(() => pushes[1]?.a).toEqual([{ counter: 7 }]);
});

test('scrollback resumes where a reader left off, is bounded, and says when it lost some', async () => {
  const { signal } = new AbortController();
  const scrollback = new Scrollback();
  const first = scrollback.read(0, signal);
  scrollback.append('one\r\n');
  expect(await first).toEqual({ text: 'one\r\n', next: 5 });
  scrollback.append('two\r\n');
  expect(await scrollback.read(5, signal)).toEqual({ text: 'two\r\n', next: 10 });

  for (let line = 0; line < SCROLLBACK_CHARS; line++) scrollback.append('more\r\n');
  const { text, next } = await scrollback.read(10, signal);
  expect(text).toMatch(/^\r\n\[Earlier output is no longer held.\]\r\nmore\r\n/);
  expect(text.length).toBeLessThan(2 * SCROLLBACK_CHARS + 100);
  expect(next).toBe(10 + 6 * SCROLLBACK_CHARS);
});
