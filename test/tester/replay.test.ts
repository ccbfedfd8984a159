import { describe, expect, test } from 'vitest';
import { replay } from '../../src-main/tester/replay/replay.ts';
import { parseFrameText } from '../../src-shared/tester/frame-text.ts';
import { loneFrame } from '../../src-shared/tester/lone-frame.ts';
import { ECHO } from '../../src-shared/tester/replies.ts';
import { lab, readAll } from '../mux/lab.ts';
import { VirtualClock } from '../support/virtual-clock.ts';
import { inject, scriptedAdapter, settle, textOf } from './support.ts';

/** Typed frames 100 ms apart. `<` starts a response. */
function captureOf(lines, ports = ['A']) {
  const frames = lines.map((line, index) => {
    const { bytes, fcs, abort } = parseFrameText(line.replace('<', ''));
    const state = abort ? { fcs: 'absent', damage: 'aborted' } : { fcs: fcs ? 'bad' : 'good', receivedFcs: fcs };
    const frame = loneFrame({ bytes, ...state }, line.startsWith('<') ? 'response' : 'command');
    return { ...frame, n: index + 1, record: { ...frame.record, timeUs: 1e9 + index * 100_000 } };
  });
  return { firstFrame: 1, lastFrame: frames.length, ports, frame: (n) => frames[n - 1], portOf: () => ports[0] };
}

describe('raw frames', () => {
  const CAPTURE = captureOf(['SNRM C1 P', '<UA C1 F', 'RR C1 P fcs=1234', 'I C2 01 abort', '<DM C2 F', 'DISC C1 P']);
  async function play(options, info, source = CAPTURE) {
    const clock = new VirtualClock();
    const adapter = scriptedAdapter(clock, (bytes) => (bytes[1] === 0x53 ? ['c173'] : []), info);
    const result = await settle(
      clock,
      replay(adapter, source, { as: 'frames', side: 'command', ...options }, { clock }),
    );
    return { result, frames: adapter.frames, hex: adapter.hex() };
  }

  test.each([
    [undefined, [0, 200, 300, 500]],
    [4, [0, 50, 75, 125]],
    [Infinity, [0, 0, 0, 0]],
  ])('at speed %s leave at %j ms, with their damage', async (speed, times) => {
    const { result, frames, hex } = await play({ speed });
    expect(hex).toEqual(['c193', 'c111', 'c20001', 'c153']);
    expect(frames.map(({ timeMs }) => timeMs)).toEqual(times);
    expect(frames).toMatchObject([{}, { fcs: 0x3412 }, { abort: true }, {}]);
    expect(result).toMatchObject({ total: 4, sent: 4, received: 1 });
  });

  test('damage that the line cannot send is left out and counted, never mended', async () => {
    const { result, hex } = await play({}, { canSend: {} });
    expect(hex).toEqual(['c193', 'c153']);
    expect(result).toMatchObject({ total: 2, sent: 2, skipped: { unsendable: 2 } });
  });

  test('one station of the other side, at a new address', async () => {
    expect((await play({ side: 'response', address: 0xc2, newAddress: 0x41 })).hex).toEqual(['411f']);
  });

  test.each([
    [{ address: 0x01 }, CAPTURE, 'no frames from the primary at address 01'],
    [{ as: 'messages' }, CAPTURE, 'no I-frames from the primary'],
    [{}, captureOf(['C1 93'], ['A', 'B']), 'several ports, so one must be named. It has A, B'],
    [{ port: 'C' }, CAPTURE, 'has no port C'],
  ])('%j is refused', (options, source, message) => expect(play(options, {}, source)).rejects.toThrow(message));
});

describe('messages', () => {
  /** `0a` is the I-frame with N(S) 0 and the text a; `!` damages it, and `/` is SNRM. */
  const iFrames = (text) =>
    text
      .split(' ')
      .map((word) => (word === '/' ? 'SNRM 41 P' : `I 41 ns=${word[0]} "${word[1]}" ${word[2] ? 'bad-fcs' : ''}`));

  async function play(lines, options = {}, prepare = () => {}, run = {}) {
    const rig = await lab();
    const { mux, clock } = rig;
    const isHost = options.side !== 'response';
    const program = mux.openProgram();
    for (const zlu of isHost ? [11, 12] : [1]) program.receiveFrom(zlu);
    await rig.enable(...(isHost ? [11, 12] : [1]));
    prepare(rig);
    const line = mux.portTools(isHost ? '0:0' : '0:1').lend('a replay');
    const result = await settle(
      clock,
      replay(line, captureOf(lines), { as: 'messages', side: 'command', ...options }, { clock, ...run }),
    );
    await clock.run(100);
    const messages = (await readAll(program)).filter(({ kind }) => kind === 'message');
    return { ...rig, result, messages, text: messages.map(({ data }) => textOf(data)).join('') };
  }

  test.each([
    ['a checkpoint', '/ 0a 1b 2c 1b 2c 3d', 'abcd', { retransmitted: 2 }],
    ['a frame damaged on the line', '/ 0a 1b! 2c 1b 2c', 'abc', { retransmitted: 1 }],
    ['a frame that only the tap missed', '/ 0a 2c 3d 4e 5f 6g 7h 0i 1j 2k', 'acdefghijk', { missing: 1 }],
    ['a miss after the numbers wrapped', '/ 0a 1b 2c 3d 4e 5f 6g 7h 0i 2k', 'abcdefghik', { missing: 1 }],
    ['equal messages', '/ 0a 1a 2a 3a 4a 5a 6a 7a 0a 1a 1a', 'aaaaaaaaaa', { retransmitted: 1 }],
    ['a reset', '/ 0a 1b / 0a 1c', 'abac', {}],
    ['a start in the middle of a recovery', '3d 4e 2c 3d 4e 5f', 'cdef', { retransmitted: 2 }],
  ])('are sent once each and in order after %s', async (_name, frames, expected, skipped) => {
    const { result, text } = await play(iFrames(frames));
    expect(text).toBe(expected);
    expect(result).toMatchObject({ total: expected.length, sent: expected.length });
    expect(result.skipped).toEqual(skipped);
  });

  test('go to each station, whose answers are counted, and the links end with DISC', async () => {
    const echo = ({ mux }) => mux.setReplies(12, ECHO);
    const { result, messages, frames } = await play(['I 41 "a"', 'I 42 "b"', '<I 42 "x"', 'I 42 ns=1 "c"'], {}, echo);
    expect(messages.map(({ zlu, data }) => zlu + textOf(data)).sort()).toEqual(['11a', '12b', '12c']);
    expect(result).toMatchObject({ sent: 3, received: 2 });
    expect(frames('0:0').filter(({ bytes }) => bytes[1] === 0x53)).toHaveLength(2);
  });

  test('keep a pace if one is given', async () => {
    const { frames } = await play(iFrames('0a 1b 2c'), { speed: 0.1 });
    const [a, , c] = frames('0:0').filter(({ bytes }) => bytes.length === 3);
    expect((c.timeUs - a.timeUs) / 1e6).toBeCloseTo(2, 1);
  });

  test("the secondary's side waits for its host", async () => {
    expect((await play(['I C1 "a"', '<I C1 "x"', '<I C1 ns=1 "y"'], { side: 'response', newAddress: 0x41 })).text).toBe(
      'xy',
    );
  });

  test('a link that does not come up, and a message that does not get through, are named', async () => {
    expect((await play(['I 43 "a"'])).result).toMatchObject({
      sent: 0,
      problem: expect.stringContaining('the link to 43 did not come up'),
    });
    const { result } = await play(iFrames('0a 1b'), {}, ({ mux }) => inject(mux, '0:0', 'drop if text contains "b"'));
    expect(result).toMatchObject({ total: 2, sent: 1, problem: expect.stringContaining('frame 2 was not delivered') });
  });

  test('a cancelled replay gives the port back', async () => {
    const stop = new AbortController();
    const { result, port } = await play(iFrames('0a 1b'), { speed: 0.001 }, undefined, {
      signal: stop.signal,
      onProgress: () => stop.abort(),
    });
    expect(result).toMatchObject({ interrupted: true, sent: 1 });
    expect(port('0:0').lentTo).toBeUndefined();
  });
});
