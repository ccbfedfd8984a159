// A line of a few drops whose stations now and then do something wrong, which the production stations never would.
import { SeededRandom } from '../../src-shared/base/random.ts';
import { encodeFrame } from '../../src-shared/frame/control.ts';

const REFUSAL = [0x2c, 0, 1, 2, 0, 1, 0x87, 0x90, 0x00, 0x08, 0x0c, 0, 0];

/** Mostly SNA, with every sort of header, and a unit that is often nearly a 3270 data stream. */
function information(random) {
  const pick = (...choices) => random.pick(choices);
  const integer = (most) => random.integer(0, most);
  if (random.chance(0.1)) return random.bytes(integer(30));
  const transmission = [pick(0x2c, 0x2c, 0x2c, 0x2d, 0x28, 0x20), 0, integer(2), integer(2), 0, integer(2)];
  const request = [pick(0x03, 0x03, 0x03, 0x00, 0x0b, 0x6b, 0x83, 0x13), pick(0x90, 0x90, 0x80, 0x98), 0x20];
  const opening = pick(0xf5, 0xf1, 0x7d, 0xf3, 0x88, 0x6d, 0x31, 0x41);
  const pieces = () => pick([0x40], [0x40, 0x40], [0xc1, 0xc2, 0xc3], [0xc4, 0x4a], [0x11, 0x40, 0x40], [0x1d, 0x60]);
  const unit = Array.from({ length: pick(0, 1, 5, 60) }, () => (random.chance(0.03) ? integer(255) : pieces()));
  return Uint8Array.from([...transmission, ...request, opening, ...unit.flat()]);
}

/** Each turns one frame's record into those that the capture gets. */
const SLIPS = [
  () => [],
  (record) => [record, { ...record, timeUs: record.timeUs + 40 }],
  (record) => [record, { ...record, direction: record.direction === 'command' ? 'response' : 'command' }],
  (record) => [{ ...record, fcs: 'bad' }],
  (record) => [{ ...record, comment: 'look' }],
  (record) => [{ ...record, port: 'other', bytes: Uint8Array.of(0xc1, 0x03, 1) }, record],
  (record) => [{ ...record, originalLength: record.bytes.length + 5 }],
  (record) => [{ kind: 'event', timeUs: record.timeUs, port: record.port, event: 'line-up' }, record],
  (record, random) => [{ ...record, bytes: record.bytes.with(1, record.bytes[1] ^ (1 << random.integer(0, 7))) }],
  (record, random) => [{ ...record, bytes: record.bytes.with(0, random.pick([0xc1, 0xc9, 0xff])) }],
  (record) => [{ ...record, bytes: Uint8Array.of(...record.bytes.subarray(0, 2), ...REFUSAL) }],
];

/** `isDense` makes it one drop that is nearly all data, so that every header comes many times. */
export function busyLine(seed, frames, isDense = false) {
  const random = new SeededRandom(seed);
  const drops = Array.from({ length: isDense ? 1 : random.integer(1, 4) }, (_, i) => ({
    address: 0xc1 + i,
    sent: [0, 0],
  }));
  const [dataChance, slipChance] = [isDense ? 0.9 : random.pick([0.05, 0.5, 0.9]), random.pick([0, 0.002, 0.01])];
  const hasSteadyPace = random.chance(0.3);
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
    timeUs += random.chance(slipChance) ? 1e6 : hasSteadyPace ? 1000 : random.integer(800, end ? 1200 : 6000);
    const count = random.chance(dataChance) ? random.integer(1, random.chance(slipChance) ? 9 : 7) : 0;
    const nr = sent[1 - end] % 8;
    for (let i = 1; i <= count; i++) {
      const info = information(random);
      send({ type: 'I', address, ns: sent[end]++ % 8, nr, pf: i === count && !endsWithRr, info }, end);
    }
    if (count === 0 || endsWithRr) send({ type: 'RR', address, nr, pf: true }, end);
  }

  while (records.length < frames) for (const drop of drops) for (const end of [0, 1]) turn(drop, end);
  return records;
}
