import { describe, expect, test } from 'vitest';
import { frameBytes } from '../../src-main/workbench/trace/frame-bytes.ts';
import { searchFrames } from '../../src-main/workbench/trace/search.ts';
import { uncover } from '../../src-main/workbench/trace/uncover.ts';
import { LetterCapture, look } from './trace-letters.ts';

const never = new AbortController().signal;

async function find(capture, search, from = 1, to = capture.lastFrame, selection = {}) {
  for (;;) {
    const step = await searchFrames(capture, selection, search, { from, to }, never);
    if (step.next === undefined) return step;
    from = step.next;
  }
}

function greetings() {
  const capture = new LetterCapture('IpfIXI');
  capture.frames[3].record.bytes = Buffer.from('c11040c885939396', 'hex'); // " Hello" in EBCDIC
  capture.frames[5].record.bytes = Buffer.from('c11048454c4c4f', 'hex');
  capture.frames[5].record.comment = 'Ask the carrier';
  return capture;
}

describe('find', () => {
  test('text in either code and any case, in both directions, and never in the address', async () => {
    const hello = { by: 'text', text: 'hello' };
    expect(await find(greetings(), hello)).toEqual({ found: 4, bytes: [3, 8] });
    expect(await find(greetings(), hello, 5)).toEqual({ found: 6, bytes: [2, 7] });
    expect(await find(greetings(), hello, 5, 1)).toMatchObject({ found: 4 });
    expect(await find(greetings(), hello, 3, 1)).toEqual({});
    expect(await find(greetings(), { by: 'text', text: 'A' }, 6)).toEqual({});
    expect(await find(greetings(), { by: 'text', text: '€ß' })).toEqual({});
  });

  test('hex, a filter, a comment and a finding, within the view', async () => {
    expect(await find(greetings(), { by: 'hex', text: 'C1 11' })).toEqual({ found: 2, bytes: [0, 2] });
    expect(await find(greetings(), { by: 'filter', text: 'dir == response' })).toEqual({ found: 3 });
    expect(await find(greetings(), { by: 'summary', text: 'CARRIER' })).toEqual({ found: 6 });
    expect(await find(greetings(), { by: 'finding' })).toEqual({ found: 5 });
    expect(await find(greetings(), { by: 'finding' }, 1, 6, { filter: 'n != 5' })).toEqual({});
  });

  test('says what is wrong with the question', async () => {
    await expect(find(greetings(), { by: 'hex', text: 'C1 9' })).rejects.toThrow('column 4 needs two digits');
    await expect(find(greetings(), { by: 'filter', text: 'adress' })).rejects.toThrow('did you mean address');
  });

  test('comes back from a slow search with where to go on, and keeps to the frames that are held', async () => {
    const capture = new LetterCapture(`X${'I'.repeat(2000)}X`);
    capture.firstFrame = 2;
    expect(await find(capture, { by: 'finding' }, 2001, 1)).toEqual({});
    expect(await find(capture, { by: 'finding' }, 1, 9999)).toEqual({ found: 2002 });
    const gate = new Int32Array(new SharedArrayBuffer(4));
    capture.isIdle = (n) => n % 16 === 0 && Atomics.wait(gate, 0, 0, 5) === 'ok';
    const { next } = await searchFrames(capture, {}, { by: 'finding' }, { from: 2, to: 2002 }, never);
    expect(next).toBeLessThan(2002);
  });
});

test('going to a frame gives up only what hides it', async () => {
  const capture = new LetterCapture('Ipfpf').add('I', { port: 'b' });
  const shown = { capture, trace: (selection) => look(capture, selection) };
  const view = { captureId: 1, port: 'a', filter: 'type == I', foldIdle: true };
  expect(await uncover(shown, view, 6)).toEqual({ port: 'b', filter: 'type == I' });
  expect(await uncover(shown, view, 4)).toEqual({ port: 'a', fold: 2 });
  await expect(uncover(shown, view, 7)).rejects.toThrow('there is no frame 7: the last is 6');
});

test('copied bytes are those of the view, and too many are refused', async () => {
  const capture = new LetterCapture('Ipf'.repeat(4000));
  expect(await frameBytes(capture, { filter: 'pf && dir == command' }, { first: 1, last: 3 }, never)).toEqual([
    'C1 10 C1',
    'C1 11',
  ]);
  await expect(frameBytes(capture, {}, { first: 1, last: 12_000 }, never)).rejects.toThrow('10,000 frames');
});
