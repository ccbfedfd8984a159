import { existsSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { openCapture } from '../../src-main/capture/open-capture.ts';
import { openRecorder } from '../../src-main/capture/recorder.ts';
import { RecordingGate } from '../../src-main/capture/recording/gate.ts';
import { compileFilter } from '../../src-shared/decode/filter/compile.ts';
import { scratchFolder } from '../support/commands.ts';
import { lacks } from '../support/needs.ts';
import { VirtualClock } from '../support/virtual-clock.ts';
import { EVERYTHING, PORT, START_US, at, event, frame, framesIn, polls, recordsOf, tsharkFields } from './support.ts';

async function start(options, folder = scratchFolder()) {
  const clock = new VirtualClock(START_US / 1000);
  const [notices, problems] = [[], []];
  const reports = { onNotice: (text) => notices.push(text), onProblem: (text) => problems.push(text) };
  const recorder = await openRecorder(join(folder, 'line.pcapng'), { clock, ...reports, ...options });
  const paths = () =>
    readdirSync(folder)
      .sort()
      .map((name) => join(folder, name));
  function play(records) {
    for (const record of records) {
      clock.advance(Math.max(0, record.timeUs / 1000 - clock.nowMs()));
      recorder.write(record);
    }
  }
  return { recorder, clock, folder, notices, problems, paths, play };
}

async function record(records, options, folder) {
  const run = await start(options, folder);
  run.play(records);
  await run.recorder.close();
  return { ...run, paths: run.paths() };
}

/** The seconds of the first and the last frame of each file. */
async function spansOf(paths) {
  const files = await Promise.all(paths.map(async (path) => framesIn(await recordsOf(path))));
  return files.map((frames) => [frames[0], frames.at(-1)].map(({ timeUs }) => (timeUs - START_US) / 1e6));
}

describe('one file', () => {
  test('holds every record', async () => {
    expect(await recordsOf(...(await record(EVERYTHING)).paths)).toEqual(EVERYTHING);
  });

  test('is neither made nor touched until a record comes', async () => {
    const { folder, paths } = await record([]);
    expect(paths).toEqual([]);
    writeFileSync(join(folder, 'line.pcapng'), 'earlier');
    expect(readFileSync((await record([], {}, folder)).paths[0], 'utf8')).toBe('earlier');
  });

  test('a slow disk costs frames, which are counted', () => {
    const written = [];
    let backlog = Infinity;
    const gate = new RecordingGate(
      { write: (one) => written.push(one), backlogBytes: () => backlog },
      new VirtualClock(),
    );
    for (const one of polls(2)) gate.write(one);
    backlog = 0;
    gate.write(frame(1, 'command', 'c111'));
    expect(written).toMatchObject([{ event: 'frames-lost', count: 4, port: 'A' }, { kind: 'frame' }]);
  });
});

describe('a ring', () => {
  const signals = event(0, { event: 'signals', signals: { dcd: true } });
  const line = [PORT, signals, frame(0, 'command', 'c293', { port: 'B' }), ...polls(1000, 0, 0.01)];

  test('by size loses no frame, and each file keeps to the size and starts with the state of the line', async () => {
    const { paths } = await record(line, { ring: { fileBytes: 5000 } });
    expect(framesIn(await recordsOf(...paths))).toEqual(framesIn(line));
    for (const path of paths) {
      expect(statSync(path).size).toBeLessThanOrEqual(5000);
      expect(statSync(path).size).toBeGreaterThan(path === paths.at(-1) ? 0 : 4800);
      expect((await recordsOf(path)).slice(0, 2)).toMatchObject([{ rateBps: 9600 }, { signals: { dcd: true } }]);
    }
  });

  test.skipIf(lacks('tshark'))('has files that tshark opens alone and joined', async () => {
    const { paths, folder } = await record(line, { ring: { fileBytes: 50_000 } });
    expect(tsharkFields(paths[1], 'frame.interface_name').flat()).toEqual(
      framesIn(await recordsOf(paths[1])).map(() => 'A'),
    );
    const joined = join(folder, 'joined');
    writeFileSync(joined, Buffer.concat(paths.map((path) => readFileSync(path))));
    expect(tsharkFields(joined, 'frame.number')).toHaveLength(2001);
    expect(framesIn(await recordsOf(joined))).toEqual(framesIn(line));
  });

  test('by time turns on the hour, and keeps the newest files', async () => {
    const { paths } = await record(polls(400, 0, 30), { ring: { fileMs: 3_600_000, files: 2 } });
    expect(paths.map((path) => path.split(/[\\/]/).at(-1))).toEqual([
      'line-00003-20260114T110000Z.pcapng',
      'line-00004-20260114T120000Z.pcapng',
    ]);
    expect(await spansOf(paths)).toEqual([
      [5400, 8973],
      [9000, 11_973],
    ]);
  });

  test('of a modulo 128 link has files that show it without the SNRME', async () => {
    const byte = (value) => (value % 256).toString(16).padStart(2, '0');
    const turns = Array.from({ length: 300 }, (_, ns) => [
      frame(ns + 1, 'command', `c1${byte(2 * ns)}01 aabb`),
      frame(ns + 1.1, 'response', `c101${byte(2 * ns + 3)}`),
    ]);
    const link = [frame(0, 'command', 'c1df'), frame(0.1, 'response', 'c173'), ...turns.flat()];
    const { paths, folder } = await record(link, { ring: { fileMs: 60_000 } });
    vi.stubEnv('ZSCOPE_HOME', folder);
    const { capture, loaded } = await openCapture(paths[3]);
    await loaded;
    const [{ modulo }, findings] = [capture.frame(1), capture.findings()];
    await capture.close();
    expect([modulo, findings]).toEqual([128, []]);
  });

  test('goes on from an earlier run, and deletes no other file', async () => {
    const ring = { fileMs: 60_000, files: 3 };
    const { folder } = await record(polls(2, 0, 60), { ring });
    const others = ['line.pcapng', 'line-2-00001-20260114T093000Z.pcapng', 'line-00001-20260114T093000Z.pcapng.gz'];
    for (const name of others) writeFileSync(join(folder, name), '');
    await record(polls(2, 0, 60), { ring }, folder);
    const own = readdirSync(folder).filter((name) => !others.includes(name));
    expect(own.sort().map((name) => name.slice(5, 10))).toEqual(['00002', '00003', '00004']);
    expect(others.filter((name) => existsSync(join(folder, name)))).toEqual(others);
  });

  test('that loses its folder says so once, and takes further frames quietly', async () => {
    const { recorder, play, folder, problems } = await start({ ring: { fileMs: 1000 } });
    rmSync(folder, { recursive: true });
    play(polls(50));
    await recorder.close();
    expect(problems).toEqual([expect.stringMatching(/line.pcapng has stopped: no such file/)]);
  });
});

describe('a trigger', () => {
  const damaged = (seconds) => frame(seconds, 'command', 'c111', { fcs: 'bad' });
  const trigger = (filter, more) => ({
    trigger: { matches: compileFilter(filter), beforeMs: 60_000, afterMs: 30_000, ...more },
  });
  const lineWith = (...frames) => [PORT, ...[...polls(1000, 0, 1), ...frames].sort((a, b) => a.timeUs - b.timeUs)];

  test.each(['finding', 'not idle && n > 2'])('%s writes nothing of a healthy line', async (filter) => {
    expect((await record(lineWith(), trigger(filter))).paths).toEqual([]);
  });

  test('keeps the time around each match, in one file where the times run together', async () => {
    const line = lineWith(damaged(100.5), damaged(120.5), damaged(500.5));
    const { paths, notices } = await record(line, trigger('finding == "bad-fcs"'));
    expect(await spansOf(paths)).toEqual([
      [41, 150.1],
      [441, 530.1],
    ]);
    const between = framesIn(line).filter(({ timeUs }) => timeUs >= at(41) && timeUs <= at(150.1));
    expect(await recordsOf(paths[0])).toEqual([{ ...PORT, timeUs: at(41) }, ...between]);
    expect(notices).toEqual(paths.map((path) => expect.stringContaining(path)));
  });

  test('fires on a poll that is known to be unanswered only when the next one comes', async () => {
    const line = [...polls(100, 0, 1), frame(100, 'command', 'c111'), ...polls(100, 110, 1)];
    const { paths } = await record(line, trigger('finding == "no-response"'));
    expect(await spansOf(paths)).toEqual([[40, 130.1]]);
  });

  test('fires on lost frames, which are an event and no frame', async () => {
    const lost = event(100.5, { event: 'frames-lost', count: 2, cause: 'overrun' });
    expect((await record(lineWith(lost), trigger('finding == "frames-lost"'))).paths).toHaveLength(1);
  });

  test('reaches the disk though the line dies after the match', async () => {
    const { recorder, play, clock, paths } = await start(trigger('type == "DISC"'));
    play([...polls(10), frame(2, 'command', 'c153')]);
    clock.advance(1000);
    await expect.poll(async () => framesIn(await recordsOf(...paths())).length).toBe(21);
    await recorder.close();
  });

  test('says when memory did not hold all the time before', async () => {
    const { notices } = await record(lineWith(damaged(100.5)), trigger('fcs == "bad"', { historyBytes: 1200 }));
    expect(notices).toEqual([expect.stringMatching(/Memory held only the [\d.]+ s before it/)]);
  });
});
