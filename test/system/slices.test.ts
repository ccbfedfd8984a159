import { expect, it, onTestFinished, vi } from 'vitest';
import { Slicer, keepSlicesShort } from '../../src-main/system/slices.ts';

it('keeps slices short until the last wish for that has ended', () => {
  const now = vi.spyOn(performance, 'now');
  onTestFinished(() => now.mockRestore());
  function isDueAfterOneMs() {
    now.mockReturnValue(0);
    const slicer = new Slicer();
    now.mockReturnValue(1);
    return slicer.isDue;
  }

  const [first, second] = [keepSlicesShort(), keepSlicesShort()];
  first();
  first();
  expect(isDueAfterOneMs()).toBe(true);
  second();
  expect(isDueAfterOneMs()).toBe(false);
});
