import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SIGNAL_NAMES } from '../../src-shared/frame/record.ts';
import { projectRoot } from '../support/commands.ts';
import { lacks } from '../support/needs.ts';
import { EVERYTHING, exported, frame, framesIn, recordsOf, tsharkFields } from './support.ts';

const seed = Number(process.env.ZSCOPE_SEED ?? 1);
const text = fc.string({ unit: 'binary', minLength: 1, maxLength: 20 });
const timeUs = fc.oneof(fc.integer({ min: -1e9, max: 1e9 }), fc.integer({ min: 1e15, max: 4e15 }));
const place = { timeUs, port: fc.constantFrom('0:0', 'tap "B"', 'línea') };
const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const plain = (...parts) =>
  fc.tuple(...parts.map((part) => fc.record(part))).map((values) => Object.assign({}, ...values));
const is = fc.constant;

const frames = plain({
  kind: is('frame'),
  ...place,
  bytes: fc.uint8Array({ maxLength: 300, size: 'medium' }),
  direction: fc.constantFrom('command', 'response'),
  directionInferred: optional(is(true)),
  fcs: fc.constantFrom('good', 'bad', 'absent'),
  receivedFcs: optional(fc.nat(0xffff)),
  damage: optional(fc.constantFrom('aborted', 'short', 'overlong', 'unaligned')),
  originalLength: optional(fc.integer({ min: 301, max: 70_000 })),
  injected: optional(text),
  comment: optional(text),
});
const events = [
  { event: is('signals'), signals: fc.dictionary(fc.constantFrom(...SIGNAL_NAMES), fc.boolean()) },
  { event: is('frames-lost'), count: fc.nat(), cause: text },
  { event: is('frames-discarded'), count: fc.nat(), cause: is('aborted') },
  { event: is('line-down'), cause: text },
  { event: is('line-up') },
].map((own) => plain({ kind: is('event'), ...place }, own));
const ports = plain({ kind: is('port'), ...place, description: optional(text), rateBps: optional(fc.nat()) });
const captures = fc.array(fc.oneof({ arbitrary: frames, weight: 8 }, ports, ...events), {
  maxLength: 600,
  size: 'max',
});

test.each(['pcapng', 'wireshark'])('%s gives back any capture as it was', async (format) => {
  const keepsAll = async (records) =>
    void expect(await recordsOf((await exported(records, format)).path)).toEqual(records);
  await fc.assert(fc.asyncProperty(captures, keepsAll), { seed, numRuns: 12, endOnFailure: true });
});

describe('the files of version 1', () => {
  const fixture = (format, name) => join(projectRoot, 'test/fixtures', format, name);

  test.each([
    ['pcapng', 'version-1.pcapng'],
    ['pcapng', 'version-1-wireshark.pcapng'],
  ])('%s/%s opens whole', async (...place) => {
    expect(await recordsOf(fixture(...place))).toEqual(EVERYTHING);
  });

  test("the window's recording opens with the comment that was made later", async () => {
    const records = structuredClone(EVERYTHING);
    framesIn(records)[0].comment = 'made later';
    expect(await recordsOf(fixture('pcapng', 'version-1-recording.pcapng'))).toEqual(records);
  });
});

describe.skipIf(lacks('tshark'))('tshark', () => {
  test('finds the same times, ports, directions, damage and comments', async () => {
    const records = fc.sample(frames, { seed, numRuns: 200 }).map((record, i) => ({
      ...record,
      timeUs: Math.abs(record.timeUs),
      comment: record.comment && `comment ${i}`,
    }));
    const { path } = await exported([...EVERYTHING.filter(({ kind }) => kind !== 'frame'), ...records], 'pcapng');
    const flags = ['direction', 'crc_error', 'packet_too_short_error', 'symbol_error'].map(
      (name) => `packet_flags_${name}`,
    );
    const fields = ['time_epoch', 'interface_name', 'cap_len', 'len', 'comment', ...flags];
    const seen = tsharkFields(path, ...fields.map((name) => `frame.${name}`));
    const isSet = (value) => value === '1' || value === 'True';
    expect(
      seen.map((row) => [...row.slice(0, 5), Number(row[5]), ...row.slice(6).map(isSet)]),
      `seed ${seed}`,
    ).toEqual(
      records.map(({ timeUs, port, bytes, originalLength, comment, direction, fcs, damage }) => [
        `${Math.floor(timeUs / 1e6)}.${String(timeUs % 1e6).padStart(6, '0')}000`,
        port,
        String(bytes.length),
        String(originalLength ?? bytes.length),
        comment ?? '',
        direction === 'command' ? 2 : 1,
        fcs === 'bad',
        damage === 'short',
        damage === 'aborted',
      ]),
    );
  });

  test('reads classic pcap', async () => {
    const { path } = await exported([frame(0.000007, 'command', 'c193')], 'pcap');
    expect(tsharkFields(path, 'frame.time_epoch', 'sdlc.address')).toEqual([['1768383000.000007000', '0xc1']]);
  });
});
