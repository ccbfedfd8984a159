import { describe, expect, test } from 'vitest';
import { LetterCapture, look } from './trace-letters.ts';

const signals = (states) => ({ event: 'signals', signals: states });

describe('line events in the trace', () => {
  test('split a fold, belong to their port, and give way to a filter', async () => {
    const capture = new LetterCapture().event({ event: 'line-up' }).add('pf');
    capture.event({ event: 'frames-lost', count: 3, cause: 'overrun\x1b' }).add('pf');
    capture.event({ event: 'line-down', cause: 'unplugged' }, { port: 'b' }).add('pf');
    capture.event({ event: 'line-up' }, { port: 'b' });
    const lost = '3 frames lost: overrun\\x1B';
    expect(await look(capture, { port: 'a' }).labels()).toEqual(['1-2', lost, '3-6']);
    expect(await look(capture, { port: 'b' }).labels()).toEqual(['The line went down: unplugged', 'The line came up']);
    expect(await look(capture, { port: 'a', foldIdle: false }).rowOf(3)).toEqual({ row: 3, exact: true });
    expect(await look(capture, { filter: 'idle' }).labels()).toEqual(['1-6']);
    expect((await look(capture).timeline(1)).buckets).toMatchObject([{ severity: 'error', frame: 2 }]);
  });

  test('name only the signals that changed', async () => {
    const capture = new LetterCapture().event(signals({ dcd: true, dsr: true, ri: false })).add('I');
    capture.event(signals({ dcd: false, dsr: true, ri: false })).event(signals({ dcd: false, dsr: true }));
    expect(await look(capture).labels()).toEqual(['1', 'Signals: DCD off']);
  });

  test('of a half-duplex line are counted, so that its polls still fold, but DSR always shows', async () => {
    const capture = new LetterCapture().event(signals({ rts: false, dsr: true }));
    for (let turn = 0; turn < 100; turn++)
      capture
        .event(signals({ rts: true }))
        .event(signals({ rts: false }))
        .add('pf');
    capture.event(signals({ dsr: false }));
    expect((await look(capture).labels()).slice(3)).toEqual([
      'Signals: RTS on',
      'Signals: RTS off · 196 more changes of RTS, CTS or DCD in the next 2 s',
      '3-200',
      'Signals: DSR off',
    ]);
  });

  test('are bounded, and the last says how many are missing', async () => {
    const capture = new LetterCapture('I');
    for (let count = 0; count < 50_007; count++) capture.event({ event: 'line-down', cause: 'cut' });
    const { rows, rowCount } = await look(capture).page('end', 1);
    expect(rowCount).toBe(50_001);
    expect(rows[0].summary).toContain('7 more events, too many to list');
  });
});
