import { describe, expect, test } from 'vitest';
import { Analyzer } from '../../src-main/analysis/analyzer.ts';
import { AnalysisQueue } from '../../src-main/capture/analysis-queue.ts';
import { SeededRandom } from '../../src-shared/base/random.ts';
import { frameDetail } from '../../src-shared/decode/detail.ts';
import { frameFields } from '../../src-shared/decode/fields.ts';
import { compileFilter } from '../../src-shared/decode/filter/compile.ts';
import { summarize } from '../../src-shared/decode/summary.ts';
import { analyze, script, withoutDirection } from './support.ts';

const UP = '> SNRM P, < UA F';

describe('links', () => {
  const { frames } = analyze(
    script(`${UP}, > I 0 0 P, < RR 0 F +25, > I 0 0 P, < I 0 1 +7, < I 1 1 F, > RR 2 P, < FRMR F =510008`),
  );

  test('join a poll to its answer, and an I-frame to its retransmission and its acknowledgment', () => {
    expect(frames.slice(2).map(({ related }) => related)).toEqual([
      { final: 4, responseMs: 25, retransmittedAs: 5, acknowledgedBy: 6 },
      { poll: 3, responseMs: 25 },
      { final: 7, responseMs: 7, original: 3, acknowledgedBy: 6 },
      { poll: 5, acknowledgedBy: 8 },
      { poll: 5, responseMs: 7, acknowledgedBy: 8 },
      { final: 9, responseMs: 10 },
      { poll: 8, responseMs: 10, rejected: 8 },
    ]);
  });

  test('show in JSON, filters, the summary and the detail', () => {
    expect(frameFields(frames[4])).toMatchObject({ original: 3, acknowledgedBy: 6, finding: ['retransmission'] });
    expect(frames.filter(compileFilter('responseMs > 20')).map(({ n }) => n)).toEqual([3, 4]);
    expect(summarize(frames[4])).toMatch(/retransmission of 3$/);
    expect(frameDetail(frames[4]).at(-1).children).toContainEqual(expect.objectContaining({ frame: 3 }));
  });

  test('reach across a hundred thousand frames of another port', () => {
    const other = script('> UI @FF', { port: 'other' })[0];
    const [poll, final] = script('> I 0 0 P, < RR 1 F +2000');
    const analyzer = new Analyzer();
    for (const record of [poll, ...Array(100_000).fill(other), final]) analyzer.write(record);
    analyzer.finish();
    expect(analyzer.describe(1, poll).related).toEqual({ final: 100_002, responseMs: 2000, acknowledgedBy: 100_002 });
  });
});

describe('the modulus', () => {
  const moduli = (records, options) => analyze(records, options).frames.map(({ modulo }) => modulo);
  const extended = (frames) => script(frames, { modulo: 128 });

  test('is taken as 8 after a long time with nothing but I-frames, which then wait no more', () => {
    const turns = Array.from({ length: 300 }, (_, i) => `> I ${i % 8} ${i % 8} P, < I ${i % 8} ${(i + 1) % 8} F`);
    const analyzer = new Analyzer();
    for (const record of script(turns.join())) analyzer.write(record);
    expect(analyzer.directedFrame).toBe(600);
  });

  test('shows in the first supervisory frame, for the I-frames before it too', () => {
    expect(moduli(extended('> I 100 0, > I 101 0 P, < RR 102 F'))).toEqual([128, 128, 128]);
  });

  test('shows in a long count where there is no supervisory frame', () => {
    const records = extended(Array.from({ length: 40 }, (_, i) => `> I ${i} ${i} P, < I ${i} ${i + 1} F`).join());
    expect(new Set(moduli(records))).toEqual(new Set([128]));
  });

  test('follows SNRME and SNRM, and yields to the user', () => {
    const records = [...extended('> SNRME P, < UA F, > I 0 0 P'), ...script(`${UP}, > I 0 0 P`)];
    expect([moduli(records)[2], moduli(records)[5]]).toEqual([128, 8]);
    expect(moduli(records, { modulo: 8 })[2]).toBe(8);
  });
});

test('SNA is recognised in each FID, and other data is left alone', () => {
  const summaryOf = (info, options) => summarize(analyze(script(`> I 0 0 =${info}`), options).frames[0]);
  for (const header of ['1D000001000200010004', '2D0000000001', '3D00', `40${'00'.repeat(15)}0D000001000200010004`]) {
    expect(summaryOf(`${header}6B800011`)).toBe('ACTPU');
  }
  expect(summaryOf('3C68746D6C3E')).toBe('Data “<html>”');
  expect(summaryOf('4AC1D5D5C5E740C25A', { codePage: '500' })).toBe('Data “[ANNEX B]”');
});

test('only a poll and final that say nothing new are idle', () => {
  const { frames } = analyze(
    script(`${UP}, > RR 0 P, < RR 0 F, > RR 0 P, < I 0 0 F, > RR 1 P, < RR 0 F, > RR 1 P, > RR 1 P, < RR 0 F`),
  );
  expect(frames.filter(({ idle }) => idle).map(({ n }) => n)).toEqual([3, 4, 10, 11]);
});

test.each(['> I 0 0 P bad', '> I 0 0'])('the poll and final that show the fate of %j are not idle', (lost) => {
  const { frames } = analyze(script(`${UP}, ${lost}, > RR 0 P, < RR 0 F, > RR 0 P, < RR 0 F`));
  expect(frames.filter(({ idle }) => idle).map(({ n }) => n)).toEqual([6, 7]);
});

test('nor are they when another drop is polled first', () => {
  const other = '> RR 0 P @C2, < RR 0 F @C2';
  const { frames } = analyze(script(`${UP}, > I 0 0 P bad, ${other}, > RR 0 P, < RR 0 F, > RR 0 P, < RR 0 F`));
  expect(frames.filter(({ idle }) => idle).map(({ n }) => n)).toEqual([8, 9]);
});

test('one command during an answer does not leave every later direction in doubt', () => {
  const turns = Array.from(
    { length: 800 },
    (_, i) => `> RR ${(2 * i) % 8} P, < I ${(2 * i) % 8} 1, < I ${(2 * i + 1) % 8} 1 F`,
  );
  const analyzer = new Analyzer();
  const records = script(`${UP}, > RR 0 P, > I 0 0, < RR 1 F, ${turns.join()}`);
  for (const record of withoutDirection(records)) analyzer.write(record);
  expect(analyzer.directedFrame).toBe(2405);
  expect(records.map((record, i) => analyzer.describe(i + 1, record).direction)).toEqual(
    records.map(({ direction }) => direction),
  );
});

describe('a line that reads as well with its ends swapped', () => {
  const idle = (turns) => Array(turns).fill('> RR 0 P, < RR 0 F').join();
  const misread = (text) => {
    const records = script(text);
    const { frames } = analyze(withoutDirection(records));
    return frames.filter(({ n, direction }) => direction !== records[n - 1].direction).map(({ n }) => n);
  };

  test.each(['', '< RR 0 F,'])('is put right, from its start, by an early sign (%j first)', (first) => {
    expect(misread(`${first} ${idle(900)}, > DISC P, < UA F, > SNRM P, < UA F, ${idle(50)}`)).toEqual([]);
  });

  test('is put right from a late sign on', () => {
    const after = `> SNRM P, < UA F, ${idle(50)}`;
    expect(misread(`${idle(3000)}, ${after}`)).toEqual([]);
    expect(misread(`< RR 0 F, ${idle(3000)}, ${after}`).at(-1)).toBe(6001);
  });
});

describe('frames that follow no rule', () => {
  const hex = (...bytes) => Buffer.from(bytes).toString('hex');
  const idle = Array(100).fill('> RR 0 P, < RR 0 F').join();

  test('are one finding, and the link after them is followed again', () => {
    const random = new SeededRandom(1);
    const noise = Array.from({ length: 3000 }, () => `> [${hex(...random.bytes(20))}]`);
    const { findings, analyzer } = analyze(script(`${noise.join()}, ${idle}, > RR 0 P, > RR 0 P, < RR 0 F`));
    const [{ first, last, count }, ...others] = findings.filter(({ code }) => code === 'not-sdlc');
    expect([others, count]).toEqual([[], last - first + 1]);
    expect(first).toBeLessThan(200);
    expect(last).toBeGreaterThanOrEqual(3000);
    expect(findings.filter((finding) => finding.first > first)).toMatchObject([{ code: 'no-response', first: 3201 }]);
    expect(analyzer.statistics().ports[0]).toMatchObject({ frames: 3203, unfollowed: count });
  });

  test('hide no damage from an index that skips the frames without findings', () => {
    const random = new SeededRandom(1);
    const noise = Array.from({ length: 600 }, (_, i) => `> [${hex(...random.bytes(20))}]${i % 9 ? '' : ' bad'}`);
    const { frames, analyzer } = analyze(script(`${noise.join()}, ${idle}, > RR 0 P, > RR 0 P, < RR 0 F bad`));
    const skipped = frames.filter(({ n }) => !analyzer.mayHaveFindings(n));
    expect(skipped.length).toBeGreaterThan(100);
    expect(skipped.flatMap(({ findings }) => findings)).toEqual([]);
  });

  test('are not what many drops look like with their FCS read as data', () => {
    const polls = Array.from({ length: 2000 }, (_, i) => `> [${hex(1 + (i % 200), 0x11 | (i << 5), i, i >> 3)}]`);
    expect(new Set(analyze(script(polls.join())).findings.map(({ code }) => code))).toEqual(
      new Set(['info-not-allowed', 'no-response']),
    );
  });
});

test('a loop poll that nothing answers is idle', () => {
  const { frames } = analyze(script('> UP @FF, > UP @FF, < I 0 0, > UP @FF, > UP @FF'));
  expect(frames.filter(({ idle }) => idle).map(({ n }) => n)).toEqual([1, 4]);
});

describe('statistics', () => {
  const port = { kind: 'port', rateBps: 8000 };
  const frames = `${UP}, > I 0 0 P =01020304, < RR 0 F +20, > I 0 0 P =01020304, < RR 1 F +30, > SNRM P @C2, > RR 0 P, < RR 1 F bad`;

  test('count each port and station', () => {
    const statistics = analyze(script([port, frames])).analyzer.statistics();
    expect(statistics).toMatchObject({ frames: 9, badFcs: 1, durationS: 0.11 });
    expect(statistics.ports).toMatchObject([
      {
        ...{ commands: 5, responses: 4, byType: { SNRM: 2, UA: 1, I: 2, RR: 3 }, bytes: 26 },
        ...{ errorRate: 0.111111, retransmissionRate: 0.5, goodputBytes: 4, goodputBps: 290.909 },
        // 26 bytes, and 3 more for each of 9 frames, at 1 ms a byte in 110 ms.
        utilisation: 0.481818,
        ...{ polls: 5, unansweredPolls: 1 },
        responseMs: { count: 3, min: 10, mean: 20, p50: 20, p90: 30, p99: 30, max: 30 },
        stations: [
          { address: 0xc1, frames: 8, pollCycleMs: { count: 3, min: 20, p50: 30, max: 50 } },
          { address: 0xc2, frames: 1, unansweredPolls: 1 },
        ],
      },
    ]);
  });

  test('give percentiles within 2 % of the true ones', () => {
    const random = new SeededRandom(1);
    const times = Array.from({ length: 2000 }, () => Math.round(10 ** (6 * random.next())) / 1000);
    const { responseMs } = analyze(script(times.map((ms) => `> RR 0 P, < RR 0 F +${ms}`).join())).analyzer.statistics()
      .ports[0];
    times.sort((a, b) => a - b);
    for (const percent of [50, 90, 99]) {
      expect(Math.abs(responseMs[`p${percent}`] / times[20 * percent - 1] - 1)).toBeLessThan(0.02);
    }
  });

  test('keep bounded series whose sums are the totals', () => {
    const turns = Array.from(
      { length: 3000 },
      (_, i) => `> I ${i % 8} 0 P +700, < RR ${(i + 1) % 8} F${i % 100 ? '' : ' bad'}`,
    );
    const { timeline, ports } = analyze(script([port, turns.join()])).analyzer.statistics();
    const { series, goodputBytes, damaged } = ports[0];
    const sum = (values) => values.reduce((total, value) => total + value);
    expect(timeline.steps).toBeGreaterThan(40);
    expect(timeline.steps).toBeLessThanOrEqual(80);
    for (const values of Object.values(series)) expect(values).toHaveLength(timeline.steps);
    expect((sum(series.goodputBps) * timeline.stepS) / 8).toBeCloseTo(goodputBytes);
    expect(sum(series.errors)).toBe(damaged);
    expect(new Set(series.responseMs)).toEqual(new Set([10]));
  });
});

test('a stream gives each frame as a stored capture does', () => {
  const trouble = `${UP}, > I 0 0 P, < RR 0 F, > I 0 0 P, > RR 0 P +900, < RR 1 F, > I 2 0 P, < RR 3 F, > DISC P, < UA F`;
  const directed = script(Array(400).fill(trouble).join());
  for (const records of [directed, withoutDirection(directed)]) {
    const streamed = [];
    const queue = new AnalysisQueue(new Analyzer(), 'settledFrame', {
      frame: (frame) => streamed.push(frameFields(frame)),
    });
    for (const record of records) {
      queue.write(record);
      queue.analyzer.forgetBefore(queue.releasedFrame);
    }
    expect(streamed.length).toBeGreaterThan(records.length / 4);
    queue.finish();
    expect(streamed).toEqual(analyze(records).frames.map(frameFields));
  }
});

test('findings past the limit are folded, and none goes uncounted', () => {
  const [snrm, ua] = script(UP);
  const analyzer = new Analyzer();
  for (let i = 0; i <= 60_000; i++) for (const record of [snrm, ua]) analyzer.write(record);
  const findings = analyzer.findings();
  expect(findings.length).toBeLessThan(50_000);
  expect(findings.reduce((total, { count }) => total + count, 0)).toBe(60_000);
  expect(findings[0].message).toMatch(/Too many findings/);
});

test.each([1, 2, 3, 4, 5, 6])('any bytes in any order give findings that lie within the capture (seed %i)', (seed) => {
  const random = new SeededRandom(seed);
  const records = Array.from({ length: 4000 }, (_, i) => ({
    kind: 'frame',
    timeUs: random.chance(0.01) ? random.next() * 1e15 : i * 1000,
    port: random.pick(['a', 'b']),
    direction: seed % 2 ? random.pick(['command', 'response']) : undefined,
    bytes: Uint8Array.from({ length: random.integer(0, 6) }, (_, at) =>
      at ? random.integer(0, 255) : random.pick([1, 0xc1, 0xff]),
    ),
    fcs: random.chance(0.05) ? 'bad' : 'good',
  }));
  const { analyzer, findings, frames } = analyze(records);
  for (const { first, last, count, message } of findings) {
    expect(first >= 1 && first <= last && last <= records.length && count > 0).toBe(true);
    expect(message).not.toMatch(/undefined(?!-| or)|NaN/);
  }
  expect(frames.map(summarize).join()).not.toMatch(/of undefined/);
  expect(analyzer.statistics().frames).toBe(records.length);
});
