// A file read in batches, as the commands read it, must come out just as it does frame by frame, as in the window.
// ZSCOPE_SEEDS=1000 runs more.
import { describe, expect, test, vi } from 'vitest';
import { Analyzer } from '../../src-main/analysis/analyzer.ts';
import { PortTracker } from '../../src-main/analysis/tracker/port-tracker.ts';
import { AnalysisQueue } from '../../src-main/capture/analysis-queue.ts';
import { ByteWriter } from '../../src-main/capture/byte-writer.ts';
import { ExportJob } from '../../src-main/capture/exporters/export-job.ts';
import { EXPORTERS } from '../../src-main/capture/exporters/formats.ts';
import { listing } from '../../src-main/capture/exporters/text.ts';
import { ImportJob } from '../../src-main/capture/importers/import-job.ts';
import { encodeBits } from '../../src-main/line/bit-encoder.ts';
import { toHex } from '../../src-shared/base/hex.ts';
import { SeededRandom } from '../../src-shared/base/random.ts';
import { FILTER_FIELDS } from '../../src-shared/decode/fields.ts';
import { appendFcs } from '../../src-shared/frame/fcs.ts';
import { simulate } from '../simulation/simulate.ts';
import { jsonLines } from '../support/commands.ts';
import { busyLine } from './busy-line.ts';

const SEEDS = Number(process.env.ZSCOPE_SEEDS ?? 24);
const FIRST_SEED = Number(process.env.ZSCOPE_SEED ?? 1);
const seeds = Array.from({ length: SEEDS }, (_, i) => FIRST_SEED + i);
const OPTIONS = { timeout: 5000 * SEEDS };

function exported(format, records, directionInferred = false) {
  const out = new ByteWriter();
  const exporter = EXPORTERS[format](out);
  for (const record of records) {
    if (record.kind === 'frame') exporter.frame({ record, direction: record.direction, directionInferred });
    else exporter.note?.(record);
  }
  return out.take();
}

const framesOf = (records) => records.filter(({ kind }) => kind === 'frame');
const fcsOf = ({ fcs }) => (fcs === 'bad' ? 0x1234 : undefined);
const withFcs = (record) => ({ ...record, bytes: appendFcs(record.bytes, fcsOf(record)) });

const FILES = {
  pcap: (records) => exported('pcap', records),
  'pcap with FCS': (records) => exported('pcap', framesOf(records).map(withFcs)),
  pcapng: (records) => exported('pcapng', records),
  'pcapng with inferred directions': (records) => exported('pcapng', records, true),
  'line bits': (records) => {
    const frames = framesOf(records).map((record) => ({ bytes: record.bytes, fcs: fcsOf(record) }));
    return encodeBits(frames, 'nrzi').levels;
  },
};

/** Returns the message of what stopped the reading. Each piece is wiped once it has been lent. */
function pushAll(file, sink, pieceBytes, options = {}) {
  const lent = new Uint8Array(pieceBytes);
  let job;
  try {
    job = new ImportJob(file, sink, options);
    for (let at = 0; at < file.length; at += pieceBytes) {
      const piece = file.subarray(at, at + pieceBytes);
      lent.set(piece);
      Array.from(job.push(sink.writeBatch ? lent.subarray(0, piece.length) : piece));
      lent.fill(0x55);
    }
    Array.from(job.end());
    return job.notes.guesses.join();
  } catch (error) {
    if (job) Array.from(job.salvage());
    return error.message;
  }
}

const sinkOf = (target, inBatches) => ({
  write: (record) => target.write(record),
  ...(inBatches && { writeBatch: (batch) => target.writeBatch(batch) }),
});

/** All that the trackers know, so that a rule changed in one path and not the other shows at once. */
function trackerState(analyzer) {
  const elsewhere = new Set(['routine', 'annotations', 'links', 'log', 'ledger', 'tally', 'context', 'polled']);
  const trackers = [...analyzer.ports.values()].map(({ tracker }) => tracker);
  return JSON.stringify(trackers, (key, value) => (elsewhere.has(key) ? value?.address : value), 1);
}

async function outcomeOf(file, { inBatches, pieceBytes, format, filter, options }) {
  let text = '';
  const job = new ExportJob(format, async (bytes) => void (text += Buffer.from(bytes)), { filter });
  const analyzer = new Analyzer(options, { withoutLinks: !job.readsLinks });
  const queue = new AnalysisQueue(analyzer, 'settledFrame', job);
  const note = pushAll(file, sinkOf(queue, inBatches), pieceBytes);
  queue.finish();
  const result = await job.end();
  const statistics = JSON.stringify(analyzer.statistics(), undefined, 1);
  return { text, note, result, findings: analyzer.findings(), statistics, state: trackerState(analyzer) };
}

const FILTERS = [
  'not idle',
  'idle && dir == "response"',
  'address == 0xc1 && sna.daf == 2',
  '!(type == "RR" || length > 20) || finding',
  '!(!pf && !(n > 300)) && nr in {1..3}',
  'sna.sense || sna.ru || sna.response || !sna.fid && type == "I"',
  'sna.bc && ibm3270.aid || sna.snf == 2 || ibm3270.command == "Write"',
  '!(sna.oaf in {0 1}) && !sna.expedited && sna.dr == 1 || info[0] == 0x20 && time > 3 || !info && n < 400',
  'text contains "ABC" && !(length >= 12) || text == "" && dir == "command" && nr == 1',
  'responseMs > 1.1 || acknowledgedBy',
  'fcs == "bad" || summary contains "Data" && !info[0]',
];

/** Where two texts first differ, since a whole diff of them takes minutes. */
function firstDifference(one, other) {
  if (one === other) return undefined;
  const [lines, otherLines] = [one.split('\n'), other.split('\n')];
  const at = Math.max(
    0,
    lines.findIndex((line, i) => line !== otherLines[i]),
  );
  return [lines, otherLines].map((each) => each.slice(Math.max(0, at - 2), at + 2));
}

const LINES = {
  'a simulated line': (seed) => {
    const scenario = { modulo: 8, loop: false, faultRate: 0.002, steps: 150, ...(seed % 4 > 0 && { duplex: 'half' }) };
    return simulate(seed, { view: seed % 2 ? 'monitor' : 'primary', ...scenario }).records;
  },
  'a busy line with every kind of slip': (seed) => {
    const records = busyLine(seed, seed % 4 === 0 ? 5000 : 1500);
    const random = new SeededRandom(seed);
    const isNoise = (record, i) => seed % 4 === 1 && record.bytes && i > 400 && i < 900;
    return records.map((record, i) => (isNoise(record, i) ? { ...record, bytes: random.bytes(12) } : record));
  },
};

describe.each(Object.keys(LINES))('%s', (line) => {
  test.each(Object.keys(FILES))('is analysed alike from %s', OPTIONS, async (kind) => {
    const follow = vi.spyOn(PortTracker.prototype, 'followRoutine');
    let frames = 0;
    for (const seed of seeds) {
      const random = new SeededRandom(seed);
      const records = LINES[line](seed);
      const file = FILES[kind](records);
      const how = {
        pieceBytes: random.pick([1000, 10_000, 262_144]),
        format: random.pick([listing, EXPORTERS.jsonl]),
        filter: random.chance(0.5) ? random.pick(FILTERS) : undefined,
        options: random.pick([{}, {}, { rateBps: 9600 }, { modulo: 8, profile: 'sna' }, { profile: 'plain' }]),
      };
      const [alone, batched] = [await outcomeOf(file, how), await outcomeOf(file, { ...how, inBatches: true })];
      for (const key of ['text', 'statistics', 'state']) {
        expect(firstDifference(batched[key], alone[key]), `${key}, seed ${seed}`).toBeUndefined();
      }
      expect(batched, `seed ${seed}`).toEqual(alone);
      frames += framesOf(records).length;
    }
    const routineFrames = follow.mock.results.reduce((sum, { value }, i) => sum + value - follow.mock.calls[i][1], 0);
    follow.mockRestore();
    expect(routineFrames / frames).toBeGreaterThan(0.05);
  });
});

test('a filter on any field takes the same frames', OPTIONS, async () => {
  const file = FILES.pcapng(busyLine(2, 2000, true));
  const how = { pieceBytes: 100_000, format: listing };
  const { text } = await outcomeOf(file, { ...how, format: EXPORTERS.jsonl });
  const frames = jsonLines(text);
  const filters = FILTER_FIELDS.flatMap(({ name, type }) => {
    const value = frames.findLast((frame) => name in frame)?.[name];
    const isComparable = value !== undefined && (type === 'number' || /^\w+$/.test(value));
    return isComparable ? [name, `${name} == ${value}`, `${name} != ${value}`] : [name];
  });
  for (const filter of [...filters, 'frame[2] == 0x2c', 'text contains "ABC"', 'summary contains "3270"']) {
    const alone = await outcomeOf(file, { ...how, filter });
    expect(
      firstDifference((await outcomeOf(file, { ...how, filter, inBatches: true })).text, alone.text),
      filter,
    ).toBeUndefined();
  }
  expect(filters.join()).toContain('ibm3270.cursor == ');
});

test.each(Object.keys(FILES))('%s with damaged bytes gives the same records and message', OPTIONS, (kind) => {
  const whole = FILES[kind](busyLine(1, 400));
  for (const seed of seeds.flatMap((first) => Array.from({ length: 10 }, (_, i) => 10 * first + i))) {
    const random = new SeededRandom(seed);
    const file = whole.slice(0, random.chance(0.2) ? random.integer(1, whole.length) : whole.length);
    for (let left = random.integer(0, 3); left > 0; left--) {
      file[random.integer(file.length >> 1, file.length - 1)] ^= 1 << random.integer(0, 7);
    }
    const [pieceBytes, options] = [random.pick([333, 100_000]), random.pick([{}, {}, { fcs: true }, { fcs: false }])];
    const [alone, batched] = [false, true].map((inBatches) => {
      const records = [];
      const write = (record) => records.push(record);
      const writeBatch = (batch) => Array.from({ length: batch.count }, (_, at) => write(batch.record(at)));
      const note = pushAll(file, sinkOf({ write, writeBatch }, inBatches), pieceBytes, options);
      const asText = (record) => JSON.stringify({ ...record, bytes: record.bytes && toHex(record.bytes) });
      return [note, ...records.map(asText)].join('\n');
    });
    expect(firstDifference(batched, alone), `seed ${seed}`).toBeUndefined();
  }
});
