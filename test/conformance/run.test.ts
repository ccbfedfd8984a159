import { describe, expect, it } from 'vitest';
import { listCases } from '../../src-main/tester/conformance/suites.ts';
import { bench, failures, idsWith, testPlain } from './bench.ts';

describe('the list of cases', () => {
  it.each([
    ['secondary', 40],
    ['primary', 20],
  ])('has for a %s at least %i, each with a name of its own', (role, least) => {
    const cases = listCases(role);
    expect(cases.length).toBeGreaterThanOrEqual(least);
    const names = [...cases.map(({ id }) => id), ...new Set(cases.slice(1).map(({ group }) => group))];
    expect(new Set(names).size).toBe(names.length);
  });

  it('is narrowed by id and by group, and names the nearest to a mistake', () => {
    const ids = listCases('primary', ['t1', 'addressing']).map(({ id }) => id);
    expect(ids).toEqual(['contact', 'other-address-ua', 'other-address-data', 't1']);
    expect(() => listCases('secondary', ['chekpoint'])).toThrow('did you mean checkpoint?');
  });

  it.each(['secondary', 'primary'])('gives a %s the same verdicts when each runs alone', async (role) => {
    const whole = await testPlain(role, { echo: true });
    for (const { id, verdict } of whole.cases) {
      const alone = await testPlain(role, { echo: true }, {}, { only: [id] });
      expect(alone.cases.at(-1)).toMatchObject({ id, verdict });
    }
  });
});

describe('a device that is not there is reported once', () => {
  async function stoppedBy(role, prepare) {
    const lab = bench(role);
    await prepare(lab);
    const report = await lab.run();
    expect(report).toMatchObject({ passed: 0, failed: 1, notRun: listCases(role).length - 1 });
    return report;
  }
  const answering = (answer) => (lab) => {
    const adapter = lab.adapterFor('secondary');
    const received = ({ bytes }) => void (answer(bytes) && adapter.send({ frames: [answer(bytes)] }));
    return adapter.open({ receiving() {}, sent() {}, drained() {}, event() {}, received });
  };

  it('and quickly, when nothing answers', async () => {
    const report = await stoppedBy('secondary', () => {});
    expect(report.stopped).toMatch(/^Nothing answers at C1\. Check the address/);
    expect(report.durationMs).toBeLessThan(1000);
  });

  it.each([
    ['an echo', (bytes) => ({ bytes }), /echo=true/],
    ['damaged frames', (bytes) => ({ bytes, fcs: 0 }), /Only damaged frames/],
    ['RIM', () => ({ bytes: Uint8Array.of(0xc1, 0x17) }), /asks to be initialized/],
    ['DM', () => ({ bytes: Uint8Array.of(0xc1, 0x1f) }), /never accepts the mode/],
    ['another address', ([to]) => to === 0xff && { bytes: Uint8Array.of(0xc2, 0xbf) }, /but C2 does/],
  ])('with advice on %s', async (_, answer, advice) => {
    expect((await stoppedBy('secondary', answering(answer))).stopped).toMatch(advice);
  });

  it('when nothing polls, or only another address is polled', async () => {
    expect((await stoppedBy('primary', () => {})).stopped).toMatch(/^Nothing polls/);
    const report = await stoppedBy('primary', (lab) => lab.addPlain({ address: 0x40 }));
    expect(report.stopped).toMatch(/does not poll C1, but 40/);
  });
});

describe.each(['secondary', 'primary'])('a run against a %s', (role) => {
  it('reports progress, numbers frames as the capture does, and leaves the device disconnected', async () => {
    const { addPlain, run, clock } = bench(role);
    const device = await addPlain();
    const [progress, frames] = [[], []];
    const sink = {
      write: (record) => record.kind === 'frame' && frames.push(Buffer.from(record.bytes).toString('hex')),
    };
    const onProgress = ({ kind, done, total }) => progress.push(`${kind} ${done}/${total}`);
    const report = await run({}, { only: ['acknowledge'], sink, onProgress });
    expect(progress).toEqual(['started 0/2', 'finished 1/2', 'started 1/2', 'finished 2/2']);
    const shown = report.cases.flatMap((result) => result.frames);
    expect(shown.map(({ bytes }) => bytes)).toEqual(shown.map(({ n }) => frames[n - 1]));
    await clock.run(50);
    expect([report.leftDisconnected, device.connected]).toEqual([true, false]);
  });

  it.each([3001, 3020, 4500])('disconnects and keeps its results when cancelled after %i ms', async (delayMs) => {
    const { addPlain, run, clock } = bench(role);
    const device = await addPlain({ echo: true });
    const stop = new AbortController();
    clock.after(delayMs, () => stop.abort());
    const report = await run({}, { signal: stop.signal });
    expect(report).toMatchObject({ stopped: 'The test was cancelled.', failed: 0 });
    expect(report.passed).toBeGreaterThan(3);
    expect(report.durationMs).toBeLessThan(delayMs + 1000);
    await clock.run(50);
    expect(device.connected).toBe(false);
  });

  it('stops when the cable is pulled', async () => {
    const { addPlain, run, clock, cables } = bench(role);
    await addPlain();
    clock.after(1000, () => cables.cable('bench').pull());
    const report = await run();
    expect(report.failed).toBeLessThanOrEqual(2);
    expect(report.stopped).toMatch(/line was lost|stopped polling/);
  });

  it('skips the damage that an adapter cannot send', async () => {
    const { addPlain, run, tester } = bench(role);
    await addPlain();
    tester.info.canSend = { badFcs: false, abort: false };
    const report = await run({}, { only: ['damage'] });
    expect(idsWith('pass', report)).toEqual(['contact']);
    expect(report.notApplicable).toBe(5);
    expect(report.cases[1].note).toBe('Emulated · 9600 NRZ cannot send a bad FCS.');
  });
});

it('tries a case again if the line damaged an answer', async () => {
  const { addPlain, run } = bench('secondary');
  const { adapter } = await addPlain();
  const send = adapter.send.bind(adapter);
  let count = 0;
  adapter.send = ({ frames }) => send({ frames: ++count === 6 ? [{ ...frames[0], fcs: 0 }] : frames });
  const report = await run({}, { only: ['idle-polls'] });
  expect(failures(report)).toEqual([]);
  expect(report.cases[1].frames.filter(({ summary }) => /bad FCS/i.test(summary))).toHaveLength(1);
});

it('gives the exact FRMR bytes that it expected and saw', async () => {
  const report = await testPlain('secondary', { fault: 'swaps-y-and-z' }, {}, { only: ['frmr-nr-ahead'] });
  expect(report.cases[1].failure).toEqual({
    rule: 'An N(R) beyond the next frame to be sent gets FRMR with bit Z.',
    expected: 'FRMR 31 60 08 (V(S)=0, V(R)=3, Z)',
    seen: 'FRMR 31 60 04 (V(S)=0, V(R)=3, Y)',
  });
  expect(report.cases[1].frames.slice(-2).map(({ bytes }) => bytes)).toEqual(['c131', 'c197316004']);
});
