import { expect, test } from 'vitest';
import { LineTime } from '../../src-main/adapters/emulated/line-time.ts';

test('a port that is opened late in a busy turn joins the line before the first frame is carried', () => {
  let nowMs = 0;
  let fire;
  const time = new LineTime({ nowMs: () => nowMs, after: (_, callback) => ((fire = callback), () => undefined) });
  const happened = [];
  time.soon(() => {
    happened.push('first port');
    time.at(time.nowMs() + 0.02, () => happened.push('its frame'));
  });
  nowMs = 3;
  time.soon(() => happened.push('second port'));
  fire();
  expect(happened).toEqual(['first port', 'second port', 'its frame']);
});

test.each([
  [7, 0.5],
  [8, 8],
])('after %i appointments at once it sleeps %f ms, and line time stays exact', (count, expectedMs) => {
  let nowMs = 0;
  let timer;
  const after = (delayMs, fire) => ((timer = { delayMs, fire }), () => undefined);
  const time = new LineTime({ nowMs: () => nowMs, after });
  const times = [];
  for (const dueMs of [...Array(count).fill(1), 1.5]) time.at(dueMs, () => times.push(time.nowMs()));
  nowMs = 1;
  timer.fire();
  expect(timer.delayMs).toBe(expectedMs);
  nowMs += timer.delayMs;
  timer.fire();
  expect(times).toEqual([...Array(count).fill(1), 1.5]);
});
