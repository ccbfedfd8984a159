// A line of a few drops whose stations now and then do something wrong, which the production stations never would.
import { SeededRandom } from '../../src-shared/base/random.ts';
import { encodeFrame } from '../../src-shared/frame/control.ts';

const REQUEST = [0x2c, 0, 2, 1, 0, 1, 0x03, 0x90, 0x20, 0xf5, 0xc3, 0x11, 0x40, 0x40];
const REFUSAL = [0x2c, 0, 1, 2, 0, 1, 0x87, 0x90, 0x00, 0x08, 0x0c, 0, 0];

/** Each turns one frame's record into those that the capture gets. */
const SLIPS = [
  () => [],
  (record) => [record, { ...record, timeUs: record.timeUs + 40 }],
  (record) => [record, { ...record, direction: record.direction === 'command' ? 'response' : 'command' }],
  (record) => [{ ...record, fcs: 'bad' }],
  (record) => [{ ...record, comment: 'look' }],
  (record) => [{ ...record, port: 'other' }, record],
  (record) => [{ ...record, originalLength: record.bytes.length + 5 }],
  (record) => [{ kind: 'event', timeUs: record.timeUs, port: record.port, event: 'line-up' }, record],
  (record, random) => [{ ...record, bytes: record.bytes.with(1, record.bytes[1] ^ (1 << random.integer(0, 7))) }],
  (record, random) => [{ ...record, bytes: record.bytes.with(0, random.pick([0xc1, 0xc9, 0xff])) }],
  (record) => [{ ...record, bytes: Uint8Array.of(...record.bytes.subarray(0, 2), ...REFUSAL) }],
];

export function busyLine(seed, frames) {
  const random = new SeededRandom(seed);
  const drops = Array.from({ length: random.integer(1, 4) }, (_, i) => ({ address: 0xc1 + i, sent: [0, 0] }));
  const [dataChance, slipChance] = [random.pick([0.05, 0.5, 0.9]), random.pick([0, 0.002, 0.01])];
  const endsWithRr = random.chance(0.5);
  const records = [];
  let timeUs = 1e15;

  function send(spec, end) {
    const bytes = Uint8Array.from(encodeFrame(spec));
    timeUs += 125 * (bytes.length + 4);
    const record = { kind: 'frame', timeUs, port: '0', direction: end ? 'response' : 'command', bytes, fcs: 'good' };
    records.push(...(random.chance(slipChance) ? random.pick(SLIPS)(record, random) : [record]));
  }

  function turn({ address, sent }, end) {
    timeUs += random.chance(slipChance) ? 1e6 : random.integer(800, end ? 1200 : 6000);
    const count = random.chance(dataChance) ? random.integer(1, random.chance(slipChance) ? 9 : 7) : 0;
    const nr = sent[1 - end] % 8;
    for (let i = 1; i <= count; i++) {
      const info = Uint8Array.of(...(random.chance(0.8) ? REQUEST : []), ...random.bytes(random.integer(0, 30)));
      send({ type: 'I', address, ns: sent[end]++ % 8, nr, pf: i === count && !endsWithRr, info }, end);
    }
    if (count === 0 || endsWithRr) send({ type: 'RR', address, nr, pf: true }, end);
  }

  while (records.length < frames) for (const drop of drops) for (const end of [0, 1]) turn(drop, end);
  return records;
}
