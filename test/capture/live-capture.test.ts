import { readFileSync, readdirSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exportCapture } from '../../src-main/capture/export-capture.ts';
import { openCapture } from '../../src-main/capture/open-capture.ts';
import { LiveFolder } from '../../src-main/capture/recording/live-folder.ts';
import { scratchFolder } from '../support/commands.ts';
import { EVERYTHING, PORT, captureOf, exported, framesIn, polls, recordsOf } from './support.ts';

const LIMIT_BYTES = 800_000;
const commentsOf = (records) => framesIn(records).flatMap(({ comment }, i) => (comment ? [[i + 1, comment]] : []));

test('a recording drops its start to keep to its limit, and what it shows is what its files hold', async () => {
  const frames = polls(20_000);
  const capture = captureOf([PORT, ...frames], { limitBytes: LIMIT_BYTES });
  await capture.finish();
  const { firstFrame, lastFrame, paths } = capture;
  expect([firstFrame > 1, lastFrame]).toEqual([true, 40_000]);
  for (const n of [firstFrame, 33_333, lastFrame]) expect(capture.frame(n).record.timeUs).toBe(frames[n - 1].timeUs);
  expect(capture.statistics().frames).toBe(40_000);
  const times = (records) => framesIn(records).map(({ timeUs }) => timeUs);
  expect(times(await recordsOf(...paths))).toEqual(times(frames.slice(firstFrame - 1)));
  expect((await recordsOf(paths[3]))[0]).toMatchObject({ rateBps: 9600 });
  await capture.close();
  const names = readdirSync(dirname(paths[0])).filter((name) => name.endsWith('.pcapng'));
  expect(names).toHaveLength(8);
  expect(paths.reduce((total, path) => total + statSync(path).size, 0)).toBeLessThan(LIMIT_BYTES * 1.15);
});

test("old recordings are cleared away, and the user's files are not", async () => {
  const folder = scratchFolder();
  const first = captureOf(polls(5), { folder });
  await first.close();
  writeFileSync(join(folder, 'live-mine.pcapng'), 'mine');
  await captureOf([], { folder, limitBytes: 1 }).close();
  expect(readdirSync(folder).filter((name) => name.endsWith('.pcapng'))).toEqual(['live-mine.pcapng']);
});

test('a recording that a crash cut off is offered back only if it has a frame', async () => {
  const folder = new LiveFolder(scratchFolder());
  async function crashedAfter(records, cutBytes = 0) {
    const capture = captureOf(records);
    await capture.finish();
    const name = folder.reserve(0);
    const bytes = readFileSync(capture.paths[0]);
    folder.markUnfinished(name);
    writeFileSync(folder.partPath(name, 1), bytes.subarray(0, bytes.length - cutBytes));
    folder.release(name);
    return name;
  }
  const [poll] = polls(1);
  const withFrame = await crashedAfter([PORT, poll]);
  await crashedAfter([]);
  await crashedAfter([PORT]);
  await crashedAfter([PORT, poll], 4);
  expect((await folder.unfinished()).map(({ name }) => name)).toEqual([withFrame]);
  expect(readdirSync(join(folder.path, '.unfinished'))).toEqual([withFrame]);
});

test('a recording that another program has cut is named as such', async () => {
  const capture = captureOf(polls(1000));
  await capture.finish();
  truncateSync(capture.paths[0], 100);
  expect(() => capture.frame(5)).toThrow('another program has changed the recording');
});

describe('a comment', () => {
  test('on a live line reaches its frame in the right file of the recording, and can be changed and removed', async () => {
    const capture = captureOf(polls(2500), { limitBytes: LIMIT_BYTES });
    for (const n of [1, 2, 3000, 5000]) capture.setComment(n, `secret ${n}`);
    capture.setComment(2, ' ');
    await capture.finish();
    capture.setComment(1, 'changed');
    expect([1, 2].map((n) => capture.frame(n).record.comment)).toEqual(['changed', undefined]);
    await capture.close();
    expect(capture.paths.length).toBeGreaterThan(2);
    expect(commentsOf(await recordsOf(...capture.paths))).toEqual([
      [1, 'changed'],
      [3000, 'secret 3000'],
      [5000, 'secret 5000'],
    ]);
    expect(readFileSync(capture.paths[0], 'latin1')).not.toContain('secret');
  });

  test('on an opened file reaches the export, and leaves the file alone', async () => {
    const { path } = await exported(EVERYTHING, 'pcapng');
    const { capture, loaded } = await openCapture(path);
    await loaded;
    capture.setComment(2, undefined);
    capture.setComment(3, 'look here');
    await exportCapture(capture, `${path}.copy`, { format: 'pcapng' });
    await capture.close();
    expect(commentsOf(await recordsOf(`${path}.copy`))).toEqual([[3, 'look here']]);
    expect(await recordsOf(path)).toEqual(EVERYTHING);
  });

  test('that cannot be kept is refused, and changes nothing', () => {
    const capture = captureOf(polls(10));
    expect(() => capture.setComment(21, 'x')).toThrow('does not hold frame 21');
    expect(() => capture.setComment(1, 'x'.repeat(4001))).toThrow('4,000 characters');
    for (let n = 1; n <= 8; n++) capture.setComment(n, 'x'.repeat(4000));
    expect(() => capture.setComment(9, 'x'.repeat(4000))).toThrow('no room');
    expect(capture.frame(9).record.comment).toBeUndefined();
  });
});
