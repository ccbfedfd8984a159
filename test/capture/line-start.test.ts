import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineStart } from '../../src-main/capture/exporters/line-start.ts';
import { TextBytes } from '../../src-shared/base/text-bytes.ts';

function expected(n, timeUs) {
  const fraction = String(Math.abs(timeUs) % 1e6).padStart(6, '0');
  const seconds = (timeUs < 0 ? '-' : '') + Math.floor(Math.abs(timeUs) / 1e6);
  const whole = timeUs >= 1e14 ? new Date(Math.floor(timeUs / 1000)).toISOString().slice(0, 19) : seconds;
  return `${String(n).padStart(7)}  ${`${whole}.${fraction}`.padStart(12)}`;
}

test('a line starts the same whatever times came before it', () => {
  // Before the start, at it, where the seconds outgrow their column, where dates begin, and at a new year.
  const origin = fc.constantFrom(-30e6, 0, 99_990e6, 1e14 - 70e6, Date.UTC(2026, 11, 31, 23, 59) * 1000);
  const steps = fc.array(fc.oneof(fc.integer({ min: -2e6, max: 9e6 }), fc.constantFrom(0, 1, 999_999, 10e6)), {
    size: 'medium',
  });
  const property = fc.property(origin, steps, fc.constantFrom(1, 995, 9_999_995), (timeUs, stepsUs, n) => {
    const out = new TextBytes();
    const start = new LineStart(out);
    for (const stepUs of stepsUs) {
      start.write(++n, (timeUs += stepUs));
      expect(out.takeText()).toBe(expected(n, timeUs));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
