import { describeContract } from '../adapters/contract.ts';
import { bench, skip } from './bench.ts';

const CASES = [
  ['Linux PCI', ''],
  ['Linux USB', ''],
  ['Windows', ''],
  ['Linux PCI', '&fcs=software'],
];

/** A receiver cuts noise into bad, short and aborted frames. */
function hearNoise(device, bytes) {
  while (bytes.length > 0) {
    const piece = Uint8Array.from(bytes.splice(0, bytes[0] % 4 === 0 ? 3 : bytes[0]));
    device.inject(piece, { as: piece.length % 2 === 0 ? 'whole' : 'aborted' });
  }
}

for (const [driver, more] of CASES) {
  describeContract(`SyncLink, ${driver}${more.replace('&', ', ')}`, {
    skip,
    hangsUp: true,
    hasNoise: true,
    longestFrame: 8194,
    async join(role, options) {
      const [near, far] = bench(driver, { max_frame: 16_384, modem_bps: 8_000_000 });
      const own = `maxframe=16384${more}`;
      const ports = await Promise.all([
        near.open('primary', `?${own}`, { rateBps: 8_000_000 }),
        far.open(role, `${options}${options ? '&' : '?'}${own}`, { rateBps: 8_000_000 }),
      ]);
      const cable = {
        unplug: () => near.set({ unplugged: 1 }),
        plug: () => near.set({ unplugged: 0 }),
        addNoise: (bytes) => hearNoise(far, bytes),
      };
      return [...ports, cable];
    },
  });
}
