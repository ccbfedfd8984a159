import { describeContract } from '../adapters/contract.ts';
import { bench, skip } from './bench.ts';

const CASES = [
  ['Linux PCI', ''],
  ['Linux USB', ''],
  ['Windows', ''],
  ['Linux PCI', '&fcs=software'],
  ['Windows', '&fcs=software'],
];

for (const [driver, more] of CASES) {
  describeContract(`SyncLink, ${driver}${more.replace('&', ', ')}`, {
    skip,
    hangsUp: true,
    longestFrame: 8194,
    async join(role, options) {
      const [near, far] = bench(driver, { max_frame: 16_384, modem_bps: 8_000_000 });
      const own = `maxframe=16384${more}`;
      const ports = await Promise.all([
        near.open('primary', `?${own}`, { rateBps: 8_000_000 }),
        far.open(role, `${options}${options ? '&' : '?'}${own}`, { rateBps: 8_000_000 }),
      ]);
      return [...ports, { unplug: () => near.set({ unplugged: 1 }), plug: () => near.set({ unplugged: 0 }) }];
    },
  });
}
