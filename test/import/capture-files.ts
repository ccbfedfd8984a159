// Writes binary captures from their published layouts, without the product's writers.
import { Analyzer } from '../../src-main/analysis/analyzer.ts';
import { ByteWriter } from '../../src-main/capture/byte-writer.ts';
import { EXPORTERS } from '../../src-main/capture/exporters/formats.ts';

export const SECOND = 1_772_442_902;

/** Numbers as `[bytes, value]`, among buffers. */
function pack(bigEndian, ...fields) {
  return Buffer.concat(
    fields.map((field) => {
      if (!Array.isArray(field)) return Buffer.from(field);
      const bytes = Buffer.from(
        BigInt(field[1])
          .toString(16)
          .padStart(2 * field[0], '0'),
        'hex',
      );
      return bigEndian ? bytes : bytes.reverse();
    }),
  );
}

/** Frame i comes (i + 1) / 64 s after SECOND, which binary and decimal ticks can both state. */
export function pcapFile(frames, { bigEndian = false, nanoseconds = false, linkType = 268 } = {}) {
  const records = frames.map((hex, i) => {
    const [time, length] = [((i + 1) * (nanoseconds ? 1e9 : 1e6)) / 64, [4, hex.length / 2]];
    return pack(bigEndian, [4, SECOND], [4, time], length, length, Buffer.from(hex, 'hex'));
  });
  return pack(
    bigEndian,
    [4, nanoseconds ? 0xa1b23c4d : 0xa1b2c3d4],
    [2, 2],
    [2, 4],
    [8, 0],
    [4, 65_535],
    [4, linkType],
    ...records,
  );
}

export function pcapngFile(frames, { bigEndian = false, resolution = 6, linkType = 268 } = {}) {
  function block(type, ...fields) {
    const body = pack(bigEndian, ...fields);
    const padding = Buffer.alloc(-body.length & 3);
    const length = [4, 12 + body.length + padding.length];
    return pack(bigEndian, [4, type], length, body, padding, length);
  }
  const ticksPerSecond = resolution & 0x80 ? 2n ** BigInt(resolution & 0x7f) : 10n ** BigInt(resolution);
  const packets = frames.map((hex, i) => {
    const [ticks, length] = [((BigInt(SECOND) * 64n + BigInt(i + 1)) * ticksPerSecond) / 64n, [4, hex.length / 2]];
    return block(6, [4, 0], [4, ticks >> 32n], [4, ticks & 0xffffffffn], length, length, Buffer.from(hex, 'hex'));
  });
  return Buffer.concat([
    block(0x0a0d0d0a, [4, 0x1a2b3c4d], [2, 1], [2, 0], [8, 2n ** 64n - 1n]),
    block(1, [2, linkType], [2, 0], [4, 0], [2, 9], [2, 1], Buffer.of(resolution, 0, 0, 0), [4, 0]),
    ...packets,
  ]);
}

/** Dated 2 March 1996. Each frame is `[hex, status]`, and comes 1,000 ticks after the one before. */
export function snifferFile(frames, { network = 7, format = 1, timeUnit = 5, protocol = 0 } = {}) {
  function record(type, ...fields) {
    const body = pack(false, ...fields);
    return pack(false, [2, type], [2, body.length], [2, 0], body);
  }
  return Buffer.concat([
    Buffer.from('TRSNIFF data    \x1a'),
    record(1, [2, 4], [2, 0], [2, 0], [2, (16 << 9) | (3 << 5) | 2], Buffer.of(4, network, format, timeUnit), [6, 0]),
    record(7, [4, 0], [4, protocol]),
    ...frames.map(([hex, status], i) =>
      record(4, [5, 1000 * (i + 1)], [1, 0], [2, hex.length / 2], [2, status], [4, 0], Buffer.from(hex, 'hex')),
    ),
    record(3),
  ]);
}

const frame = (timeUs, hex, direction, more = {}) => ({
  kind: 'frame',
  timeUs: SECOND * 1e6 + timeUs,
  port: '0:0',
  bytes: new Uint8Array(Buffer.from(hex, 'hex')),
  fcs: 'good',
  direction,
  ...more,
});

/** Everything that a record can hold. */
export const RECORDS = [
  { kind: 'port', timeUs: SECOND * 1e6, port: '0:0', rateBps: 9600 },
  frame(1, 'c193', 'command', { comment: '=1+1, "quoted"\n-second;=line [C1] fcs=bad' }),
  frame(20_003, 'c173', 'response', { directionInferred: true }),
  frame(40_000, 'c1100012', 'command', { fcs: 'bad', receivedFcs: 0x1234, injected: 'one bit flipped' }),
  { kind: 'event', timeUs: SECOND * 1e6 + 50_000, port: '0:0', event: 'signals', signals: { dcd: false } },
  frame(60_000, '55', 'response', { fcs: 'absent', damage: 'short' }),
  frame(70_000, '', 'response', { fcs: 'absent', damage: 'aborted' }),
  frame(80_000, 'c1102d00', 'command', { fcs: 'absent', originalLength: 300 }),
  frame(90_000, 'c2cf', 'command', { port: 'a "port", with blanks' }),
  frame(91_000, 'c273', 'response', { port: 'a "port", with blanks' }),
  frame(92_000, 'c20000c8c9', 'command', { port: 'a "port", with blanks' }),
  frame(93_000, 'c20103', 'response', { port: 'a "port", with blanks' }),
];

/** The one exception: what the product itself exports. */
export function exported(format, records = RECORDS) {
  const analyzer = new Analyzer();
  for (const record of records) analyzer.write(record);
  analyzer.finish();
  const out = new ByteWriter();
  const exporter = EXPORTERS[format](out);
  let n = 0;
  for (const record of records) {
    if (record.kind === 'frame') exporter.frame(analyzer.describe(++n, record));
    else exporter.note?.(record);
  }
  exporter.end?.();
  return Buffer.from(out.take());
}
