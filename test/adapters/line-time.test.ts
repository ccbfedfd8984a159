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
