import { describe, expect, test } from 'vitest';
import { FaultyAdapter } from '../../src-main/adapters/faults/faulty-adapter.ts';
import { TestLine } from '../../src-main/tester/test-line.ts';
import { toHex } from '../../src-shared/base/hex.ts';
import { portConfig } from '../../src-shared/config/model.ts';
import { wasDropped } from '../../src-shared/frame/faults.ts';
import { formatFault, parseFault } from '../../src-shared/tester/fault-text.ts';
import { lab, readAll } from '../mux/lab.ts';
import { VirtualClock } from '../support/virtual-clock.ts';
import { inject, scriptedAdapter, settle, textOf, utf8 } from './support.ts';

/** Sends the frames C1 00, C1 01, … in bursts of five through these faults. */
async function through(faults, count = 10) {
  const clock = new VirtualClock();
  const inner = scriptedAdapter(clock);
  const adapter = new FaultyAdapter(() => inner, clock);
  for (const fault of faults) adapter.inject(parseFault(fault));
  const line = await settle(clock, TestLine.open(adapter, { clock, sends: 'command' }));
  const reported = [];
  for (let first = 0; first < count; first += 5) {
    const burst = [0, 1, 2, 3, 4].map((index) => ({ bytes: Uint8Array.of(0xc1, first + index) }));
    reported.push(...(await settle(clock, line.send(burst))));
  }
  const hit = reported.flatMap(({ injected }, index) => (injected ? index : []));
  return { adapter, wire: inner.frames, numbers: inner.frames.map(({ bytes }) => bytes[1]), reported, hit };
}

describe('a faulty adapter', () => {
  test.each([
    ['drop', [0]],
    ['drop count=3', [0, 1, 2]],
    ['drop every=3', [2, 5, 8]],
    ['drop every=4 once', [3]],
    ['drop every=1', [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]],
  ])('%s keeps frames %j off the line, and reports each in its place', async (fault, dropped) => {
    const { numbers, reported, hit } = await through([fault]);
    expect(hit).toEqual(dropped);
    expect(reported.map(({ bytes }) => bytes[1])).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
    expect(reported.filter((frame) => !wasDropped(frame)).map(({ bytes }) => bytes[1])).toEqual(numbers);
  });

  test('a rate is kept, and its seed repeats a run', async () => {
    const hits = async (seed) => (await through([`abort rate=10% seed=${seed}`], 2000)).hit;
    const first = await hits(1);
    expect(Math.abs(first.length - 200)).toBeLessThan(45);
    expect(await hits(1)).toEqual(first);
    expect(await hits(2)).not.toEqual(first);
  });

  test('a duplicate follows its original, and a delay holds back what follows', async () => {
    const { wire, numbers, reported } = await through(['duplicate every=2 once', 'delay ms=300 every=4 once'], 5);
    expect(numbers).toEqual([0, 1, 1, 2, 3, 4]);
    expect(wire.map(({ timeMs }) => timeMs)).toEqual([0, 0, 0, 0, 300, 300]);
    expect(reported.map(({ injected = '' }) => injected)).toEqual([
      '',
      'sent twice',
      'duplicate',
      '',
      'delayed 300 ms',
      '',
    ]);
  });

  test('bit errors flip exactly so many bits of the frame and its FCS', async () => {
    const clock = new VirtualClock();
    const inner = scriptedAdapter(clock);
    const adapter = new FaultyAdapter(() => inner, clock);
    adapter.inject(parseFault('bit-errors bits=3'));
    await adapter.open({ sent() {}, drained() {}, event() {} });
    adapter.send({ frames: [{ bytes: Uint8Array.of(0xc1, 0x93) }] });
    const [{ bytes, fcs }] = inner.frames;
    const difference = (parseInt(toHex(bytes), 16) ^ 0xc193).toString(2) + (fcs ^ 0x7a27).toString(2);
    expect(difference.replaceAll('0', '')).toBe('111');
  });

  test('stacks on another, with the marks of both', async () => {
    const clock = new VirtualClock();
    const lower = new FaultyAdapter(() => scriptedAdapter(clock), clock);
    const upper = new FaultyAdapter(() => lower, clock);
    lower.inject({ kind: 'abort' });
    upper.inject({ kind: 'delay', durationMs: 20 });
    const line = await settle(clock, TestLine.open(upper, { clock, sends: 'command' }));
    const [frame] = await settle(clock, line.send([{ bytes: Uint8Array.of(0xc1, 0x93) }]));
    expect(frame.injected).toBe('delayed 20 ms, abort');
  });

  test.each([
    ['bad-fcs', 'Script cannot send a frame with a wrong FCS'],
    ['bit-errors', 'Script cannot send a frame with a wrong FCS'],
    ['abort', 'Script cannot send an abort'],
    ['duplicate received', 'only be put on frames that this port sends'],
    ['delay', 'a delay needs its length'],
    ['delay ms=9000', 'ms must be a whole number from 1 to 4000'],
    ['drop rate=2', 'rate must be above 0 and at most 1'],
    ['drop every=0', 'every must be a whole number from 1'],
    ['drop bits=2', 'bit-errors only'],
    ['dorp', 'Did you mean drop?'],
    ['drop every 5', 'every needs a number'],
    ['drop once count=2', 'repeats a setting'],
    ['drop if', 'a filter must follow if'],
    ['drop if tpye == I', 'type'],
  ])('refuses %s', (text, message) => {
    const clock = new VirtualClock();
    const adapter = new FaultyAdapter(() => scriptedAdapter(clock, undefined, { canSend: {} }), clock);
    expect(() => adapter.inject(parseFault(text))).toThrow(message);
    expect(adapter.faults).toEqual([]);
  });

  test.each([
    'drop received every=2 rate=0.5 seed=7 once if text contains "if Y"',
    'bit-errors ber=0.00001',
    'pull ms=50',
  ])('%s is written as it was read', (text) => expect(formatFault(parseFault(text))).toBe(text));
});

describe('faults on a running port', () => {
  async function transferring() {
    const rig = await lab();
    const program = rig.mux.openProgram();
    await rig.enable(1, 11);
    program.receiveFrom(11);
    return { ...rig, program };
  }
  const MESSAGES = Array.from({ length: 30 }, (_, index) => `message ${index}`);

  test.each([
    ['0:0', 'drop every=11', 'dropped, never sent'],
    ['0:0', 'drop received every=3', 'dropped on arrival'],
    ['0:1', 'bad-fcs rate=0.3', 'bad FCS'],
    ['0:0', 'bit-errors bits=2 every=9', '2 bit errors'],
    ['0:0', 'abort if type == "I" && ns == 3 && text contains "message 3" && fcs == "good"', 'abort', 2],
    ['0:0', 'duplicate if type == "I" && !pf', 'duplicate'],
    ['0:1', 'delay ms=1500 every=2 once', 'delayed 1.5 s'],
    ['0:0', 'pull ms=800 every=10 once', 'dropped by a cable pull, never sent'],
    ['0:1', 'pull ms=800 received every=10 once', 'dropped on arrival by a cable pull'],
  ])('on %s, %s is marked, and every message still arrives once', async (port, text, mark, count) => {
    const { mux, clock, program, frames } = await transferring();
    mux.portTools(port).injectFault({ ...parseFault(text), ...(count && { count }) });
    const completions = await settle(clock, Promise.all(MESSAGES.map((message) => program.send(1, utf8(message)))));
    await clock.run(100);
    expect(new Set(completions.map(({ status }) => status))).toEqual(new Set(['IO_OK']));
    expect((await readAll(program)).map(({ data }) => textOf(data))).toEqual(MESSAGES);
    expect(frames(port).map(({ injected }) => injected)).toContain(mark);
  });

  test('the far end sees the damage, and nothing of a dropped frame', async () => {
    const { mux, clock, program, frames } = await transferring();
    for (const [ns, kind] of ['bad-fcs', 'abort', 'drop'].entries()) inject(mux, '0:0', `${kind} once if ns == ${ns}`);
    await settle(clock, Promise.all(['a', 'b', 'c', 'd'].map((text) => program.send(1, utf8(text)))));
    await clock.run(100);
    const seen = frames('0:1').filter(({ direction, bytes }) => direction === 'command' && bytes.length > 2);
    const fates = (text) =>
      seen.filter(({ bytes }) => textOf(bytes.slice(2)) === text).map(({ fcs, damage }) => damage ?? fcs);
    expect(['a', 'b', 'c', 'd'].map(fates)).toEqual([['bad', 'good'], ['aborted', 'good'], ['good'], ['good', 'good']]);
  });

  test('faults are listed until they are spent or cleared', async () => {
    const { mux, clock, port } = await transferring();
    for (const text of ['duplicate if type == "UI"', 'drop', 'delay ms=5 every=2']) inject(mux, '0:0', text);
    await clock.run(3000);
    expect(port('0:0').faults.map(({ id, hits }) => [id, hits > 0])).toEqual([
      [1, false],
      [3, true],
    ]);
    expect(mux.portTools('0:0').clearFaults(3)).toBe(1);
    expect(() => mux.portTools('0:0').clearFaults(3)).toThrow('port 0:0 has no fault 3');
    expect(mux.portTools('0:0').clearFaults()).toBe(1);
    expect(port('0:0').faults).toEqual([]);
  });

  test('a pulled cable stays out until it is cleared, and the link comes back', async () => {
    const { mux, clock, port, show, records } = await transferring();
    inject(mux, '0:0', 'pull');
    await clock.run(20_000);
    expect(port('0:0')).toMatchObject({ unavailable: 'injected: cable pull', faults: [{ hits: 1 }] });
    expect(port('0:1').signals.dcd).toBe(false);
    expect(records).toContainEqual(expect.objectContaining({ port: '0:0', cause: 'injected: cable pull' }));
    mux.portTools('0:0').clearFaults();
    await clock.run(2000);
    expect([show(1).state, show(11).state]).toEqual(['Up', 'Up']);
  });

  test.each(['pull ms=60000', 'delay ms=4000 every=1'])('closing in the middle of %s leaves no timer', async (text) => {
    const { mux, clock } = await transferring();
    inject(mux, '0:0', text);
    await clock.run(200);
    await mux.close();
    await clock.run(100);
    expect(clock.step()).toBe(false);
  });

  test('a monitor has no tools', async () => {
    const { mux } = await lab({ ports: ['0:0', '0:1', '0:2'].map((name) => portConfig(name)) });
    expect(() => mux.portTools('0:2')).toThrow('port 0:2 is a monitor');
    expect(() => mux.portTools('0:7')).toThrow('port 0:7 is not in use');
  });
});
