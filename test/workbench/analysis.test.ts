import { describe, expect, test } from 'vitest';
import { figuresOf, stationsOf } from '../../src-main/workbench/analysis/figures.ts';
import { FindingGroups } from '../../src-main/workbench/analysis/finding-groups.ts';
import { frameAt } from '../../src-main/workbench/analysis/frame-at.ts';
import { compileFilter } from '../../src-shared/decode/filter/compile.ts';
import { analyze, script } from '../analysis/support.ts';

const UP = '> SNRM P, < UA F, > @C2 SNRM P, < @C2 UA F';
const QUIET = '> RR 0 P, < RR 0 F, > @C2 RR 0 P, < @C2 RR 0 F';

function captureOf(records) {
  const { analyzer, frames, findings } = analyze(records);
  return {
    ...{ frames, firstFrame: 1, lastFrame: frames.length, ports: [...new Set(records.map(({ port }) => port))] },
    frame: (n) => frames[n - 1],
    portOf: (n) => frames[n - 1].record.port,
    timeUsOf: (n) => frames[n - 1].record.timeUs,
    findings: () => findings,
    statistics: analyzer.statistics(),
  };
}

describe('groups of findings', () => {
  const noisy = [
    UP,
    '> RR 0 P, < RR 0 F bad, > @C2 RR 0 P, < @C2 RR 0 F bad',
    QUIET,
    QUIET,
    '> RR 0 P, < @5A RR 0 F bad',
    QUIET,
  ];
  const capture = captureOf([
    ...script([UP, '> @C3 SNRM P', '> RR 0 P +2000, < RR 0 F bad'], { port: 'b' }),
    ...script(noisy, { port: 'a' }),
  ]);
  const groups = new FindingGroups(capture);

  test('have filters that miss no frame, so one whose address is damaged shows for each station', () => {
    const selected = groups.summary(undefined, 10).groups.map(({ code, port, filter }) => {
      const frames = capture.frames.filter(compileFilter(filter)).map(({ n }) => n);
      return `${code} ${port} ${frames}`;
    });
    expect(selected).toEqual(['bad-fcs b 7', 'bad-fcs a 13,25', 'bad-fcs a 15,25', 'no-response b 5']);
  });

  test('are counted for one port, however few are listed', () => {
    expect(groups.summary('a', 1)).toMatchObject({
      totals: { error: 3, warning: 0 },
      groupCount: 2,
      groups: [{ address: 0xc1, first: 13, last: 25, occasions: 2 }],
    });
    expect(groups.troubleFrom('a', 14)).toBe(15);
  });

  test('offer no filter for frames that the capture does not hold', () => {
    const gappy = captureOf(script([UP, { event: 'frames-discarded', count: 3, cause: 'bad-fcs' }, QUIET]));
    expect(new FindingGroups(gappy).summary(undefined, 10).groups).toMatchObject([{ count: 3, filter: undefined }]);
  });
});

describe('figures', () => {
  const plotted = ({ parties }) => parties.filter(({ series }) => series).map(({ key }) => key);
  const everyAddress = Array.from({ length: 200 }, (_, index) => `> @${(index + 16).toString(16)} SNRM P`);
  const { statistics } = captureOf(['a', 'b'].flatMap((port) => script([...everyAddress, '> @FF UI'], { port })));

  test('are bounded, and have series only for what is plotted', () => {
    const figures = figuresOf(statistics, undefined, []);
    expect(figures.parties).toHaveLength(2 + 256);
    expect(figures.omitted).toBe(statistics.ports.flatMap(({ stations }) => stations).length - 256);
    expect(plotted(figures)).toEqual(['all a', 'all b']);
    expect(plotted(figuresOf(statistics, 'a', []))).toEqual(['all a', '16 a', '17 a', '18 a', '19 a', '20 a']);
    expect(plotted(figuresOf(statistics, 'b', ['20 b', '20 a']))).toEqual(['20 b']);
  });

  test('do not take the broadcast address for a station', () => {
    expect(stationsOf(statistics, 'a')).toHaveLength(200);
  });
});

test('a time leads to the next frame of the port, or else to its last', () => {
  const ports = 'abaab';
  const capture = captureOf(script(`${UP}, > RR 0 P`).map((record, index) => ({ ...record, port: ports[index] })));
  expect([0, 20_000, 20_001, 1e9].map((timeUs) => frameAt(capture, undefined, timeUs))).toEqual([1, 2, 3, 5]);
  expect([frameAt(capture, 'b', 25_000), frameAt(capture, 'a', 1e9)]).toEqual([5, 4]);
  expect(frameAt(captureOf([]), undefined, 0)).toBeUndefined();
});
