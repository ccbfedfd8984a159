import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { realClock } from '../../src-main/system/real-clock.ts';
import { LetterCapture, look } from './trace-letters.ts';

describe('rows', () => {
  test('idle polls of several drops fold into one row that describes them', async () => {
    const capture = new LetterCapture('Ipf').add('pf', { address: 0xc2, gapUs: 16_000 }).add('X');
    const { rows } = await look(capture).page();
    expect(rows).toMatchObject([
      { n: 1, type: 'I', address: 0xc1, ns: 0, nr: 0, pf: true, length: 1, deltaUs: undefined },
      { kind: 'idle', n: 2, last: 5, summary: '2 idle polls · C1 C2 · 42 ms · response 10–16 ms' },
      { n: 6, severity: 'error', deltaUs: 10_000 },
    ]);
  });

  test('a port and a filter narrow the view', async () => {
    const capture = new LetterCapture('pf').add('I', { port: 'b' }).add('pfI');
    expect(await look(capture).labels()).toEqual(['1-2', '3', '4-5', '6']);
    expect(await look(capture, { port: 'a' }).labels()).toEqual(['1-5', '6']);
    expect(await look(capture, { filter: 'type == I' }).labels()).toEqual(['3', '6']);
    expect(await look(capture, { filter: 'type == I' }).rowOf(4)).toEqual({ row: 1, exact: false });
    expect(await look(capture, { port: 'c' }).rowOf(4)).toBeUndefined();
  });

  test('a long capture is paged from either end', async () => {
    const view = look(new LetterCapture('Ipf'.repeat(30_000) + 'pf'.repeat(20_000)));
    expect(await view.rowOf(60_002)).toEqual({ row: 40_001, exact: true });
    expect(await view.page('end', 2)).toMatchObject({
      first: 59_998,
      rowCount: 60_000,
      frameCount: 130_000,
      rows: [{ n: 89_998 }, { n: 89_999, summary: '20,001 idle polls · C1 · 6 min 40 s · response 10 ms' }],
    });
    expect((await view.page(70_000)).rows).toEqual([]);
  });

  test('rows agree with a plain fold as frames come, settle and are dropped', async () => {
    const step = fc.record({
      letters: fc.array(fc.constantFrom('pf', 'pf', 'I', 'X'), { maxLength: 6 }).map((parts) => parts.join('')),
      drop: fc.constantFrom(0, 0, 1, 5),
      unsettled: fc.nat(3),
      events: fc.constantFrom(0, 0, 1, 2),
    });
    const scenario = fc.tuple(fc.array(step, { maxLength: 8 }), fc.array(fc.integer({ min: 1, max: 40 })));
    const property = fc.asyncProperty(scenario, async ([steps, expanded]) => {
      const capture = new LetterCapture();
      const view = look(capture, { expanded });
      const eventsAfter = [];
      const eventRows = (n) =>
        eventsAfter.filter((after) => after === n).map(() => ({ label: 'The line went down: cut', frames: [] }));
      for (const { letters, drop, unsettled, events } of steps) {
        for (let count = 0; count < events; count++) {
          capture.event({ event: 'line-down', cause: 'cut' });
          eventsAfter.push(capture.lastFrame);
        }
        capture.add(letters).unsettled = Math.min(unsettled, letters.length);
        capture.firstFrame = Math.max(capture.firstFrame, Math.min(capture.firstFrame + drop, capture.settledFrame));
        capture.events.forgetBefore(capture.firstFrame);
        const groups = [];
        for (const frame of capture.frames.slice(capture.firstFrame - 1)) {
          if (frame.idle && groups.at(-1)?.[0].idle && !eventsAfter.includes(frame.n - 1)) groups.at(-1).push(frame);
          else groups.push([frame]);
        }
        const rowsOf = (group) => {
          const each = group.map(({ n }) => ({ label: `${n}`, frames: [n] }));
          if (!group[0].idle) return each;
          const label = `${group[0].n}-${group.at(-1).n}`;
          const isOpen = group.some(({ n }) => expanded.includes(n));
          return isOpen ? [{ label, frames: [] }, ...each] : [{ label, frames: group.map(({ n }) => n) }];
        };
        const expected = [
          ...groups.flatMap((group) => [...eventRows(group[0].n - 1), ...rowsOf(group)]),
          ...eventRows(capture.lastFrame),
        ];
        expect(await view.labels()).toEqual(expected.map(({ label }) => label));
        for (const [row, { frames }] of expected.entries()) {
          for (const n of frames) expect(await view.rowOf(n)).toEqual({ row, exact: true });
        }
      }
    });
    await fc.assert(property, { seed: Number(process.env.ZSCOPE_SEED ?? 1) });
  });
});

describe('a live tail', () => {
  test('shows data at once, and holds back a poll until it is known whether it folds', async () => {
    const capture = new LetterCapture('pfIP');
    capture.unsettled = 2;
    const view = look(capture, {}, { ...realClock, nowMs: () => 50 });
    expect(await view.labels()).toEqual(['1-2', '3']);
    capture.frames[3].idle = true;
    capture.add('f').unsettled = 0;
    expect(await view.labels()).toEqual(['1-2', '3', '4-5']);
  });

  test('shows a poll that has waited a while for its answer', async () => {
    const capture = new LetterCapture('pfP');
    capture.unsettled = 1;
    expect(await look(capture, {}, { ...realClock, nowMs: () => 500 }).labels()).toEqual(['1-2', '3']);
  });
});

describe('the timeline', () => {
  test('counts traffic in equal spans and points at the trouble', async () => {
    const capture = new LetterCapture('pfIX').add('I', { gapUs: 2_970_000 });
    expect(await look(capture).timeline(3)).toEqual({
      startUs: 10_000,
      endUs: 3_010_000,
      buckets: [
        { frames: 4, busy: 2, frame: 4, severity: 'error' },
        { frames: 0, busy: 0 },
        { frames: 1, busy: 1, frame: 5 },
      ],
    });
  });

  test('loses no frame when time steps back, and is empty for an empty capture', async () => {
    const { buckets } = await look(new LetterCapture('III').add('II', { gapUs: -50_000 })).timeline(4);
    expect(buckets.reduce((sum, { frames }) => sum + frames, 0)).toBe(5);
    expect((await look(new LetterCapture()).timeline(1)).buckets).toEqual([{ frames: 0, busy: 0 }]);
  });

  test('keeps its resolution while a recording drops its start', async () => {
    const capture = new LetterCapture();
    const view = look(capture);
    for (let round = 0; round < 50; round++) {
      capture.add('I'.repeat(1000)).firstFrame = Math.max(1, capture.lastFrame - 1999);
      await view.page();
    }
    for (const { frames } of (await view.timeline(10)).buckets) expect(Math.abs(frames - 200)).toBeLessThanOrEqual(2);
  });
});
