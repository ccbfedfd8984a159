import { expect, test, vi } from 'vitest';
import { Waiters } from '../../src-shared/base/waiters.ts';
import { VirtualClock } from '../support/virtual-clock.ts';

test('a signal that has already aborted ends a wait at once', async () => {
  await expect(new Waiters().wait(AbortSignal.abort())).resolves.toBeUndefined();
});

test('a wait with a limit ends at the limit, and leaves no timer behind if it is woken sooner', async () => {
  const [waiters, clock, ended] = [new Waiters(), new VirtualClock(), vi.fn()];
  void waiters.waitAtMost(clock, 100).then(ended);
  await clock.run(99);
  expect(ended).not.toHaveBeenCalled();
  await clock.run(1);
  expect(ended).toHaveBeenCalledOnce();

  const woken = waiters.waitAtMost(clock, 100);
  waiters.wake();
  await woken;
  expect(clock.step()).toBe(false);
});
