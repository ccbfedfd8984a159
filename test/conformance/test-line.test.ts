import { describe, expect, it } from 'vitest';
import { createAdapter } from '../../src-main/adapters/create-adapter.ts';
import { EmulatedCables } from '../../src-main/adapters/emulated/cables.ts';
import { TestLine } from '../../src-main/tester/test-line.ts';
import { VirtualClock } from '../support/virtual-clock.ts';
import { settle } from './virtual-time.ts';

const SNRM = { bytes: Uint8Array.of(0xc1, 0x93) };
const UA = { bytes: Uint8Array.of(0xc1, 0x73) };

async function pair() {
  const clock = new VirtualClock(1.8e12);
  const cables = new EmulatedCables(clock);
  const records = [];
  const stop = new AbortController();
  const open = (role, options) => {
    const setup = { role, rateBps: 9600, encoding: 'nrz', controlledRts: false, clockSource: clock };
    return settle(clock, TestLine.open(createAdapter('emulated:a', setup, cables), { clock, ...options }));
  };
  const sink = { write: (record) => records.push(record) };
  const ours = await open('primary', { sends: 'command', sink, signal: stop.signal });
  const theirs = await open('secondary', { sends: 'response' });
  return { clock, cable: cables.cable('a'), records, stop, ours, theirs, run: (promise) => settle(clock, promise) };
}

/** An adapter that only reports the events that it is given. */
function silentAdapter() {
  const adapter = {
    info: { description: 'TCP' },
    closed: false,
    open: async (listener) => void (adapter.report = listener.event),
    close: async () => void (adapter.closed = true),
  };
  return adapter;
}

describe('TestLine', () => {
  it('numbers and records the frames both ways, damaged ones too', async () => {
    const { ours, theirs, records, run } = await pair();
    expect(await run(ours.send([{ ...SNRM, fcs: 1 }, SNRM]))).toMatchObject([{ n: 1, fcs: 'bad' }, { n: 2 }]);
    expect(await run(theirs.next(100))).toMatchObject({ fcs: 'bad', direction: 'command' });
    await run(theirs.send([UA]));
    expect(await run(ours.next(100))).toMatchObject({ n: 3, bytes: UA.bytes });
    expect(records[0].kind).toBe('port');
    const frames = records.filter(({ kind }) => kind === 'frame');
    expect(frames.map(({ direction }) => direction)).toEqual(['command', 'command', 'response']);
  });

  it('times out on silence, but waits for a frame that has begun', async () => {
    const { ours, theirs, clock, run } = await pair();
    const startMs = clock.nowMs();
    expect(await run(ours.next(100))).toBeUndefined();
    expect(clock.nowMs() - startMs).toBeCloseTo(100);
    void theirs.send([{ bytes: new Uint8Array(1000) }]);
    expect((await run(ours.next(100))).bytes).toHaveLength(1000);
  });

  it('ends a wait when the signal aborts', async () => {
    const { ours, stop } = await pair();
    const waiting = ours.next(100);
    stop.abort(new Error('stopped'));
    await expect(waiting).rejects.toThrow('stopped');
  });

  it('reports a blocked transmission', async () => {
    const { ours, cable, run } = await pair();
    cable.pull();
    await expect(run(ours.send([SNRM]))).rejects.toThrow(/could not send for 5 s/);
  });

  it('says why a line did not come up, and closes it', async () => {
    const [clock, adapter] = [new VirtualClock(), silentAdapter()];
    const opening = TestLine.open(adapter, { clock, sends: 'command' });
    adapter.report({ event: 'line-down', cause: 'connection refused' });
    await expect(settle(clock, opening)).rejects.toThrow('TCP did not come up in 10 s: connection refused');
    expect(adapter.closed).toBe(true);
  });

  it('ends a wait when the line goes down', async () => {
    const [clock, adapter] = [new VirtualClock(), silentAdapter()];
    const opening = TestLine.open(adapter, { clock, sends: 'command' });
    adapter.report({ event: 'line-up' });
    const waiting = (await opening).next(100);
    adapter.report({ event: 'line-down', cause: 'the peer left' });
    await expect(waiting).rejects.toThrow('TCP went down: the peer left');
  });
});
