import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { exportCapture } from '../../src-main/capture/export-capture.ts';
import { startLiveCapture } from '../../src-main/capture/live-capture.ts';
import { readRecords } from '../../src-main/capture/read-records.ts';
import { parseHex } from '../../src-shared/base/hex.ts';
import { scratchFolder } from '../support/commands.ts';
import { VirtualClock } from '../support/virtual-clock.ts';

/** 2026-01-14 09:30:00 UTC. */
export const START_US = 1_768_383_000_000_000;

export const at = (seconds) => START_US + Math.round(seconds * 1e6);

export function frame(seconds, direction, hex, more = {}) {
  return { kind: 'frame', timeUs: at(seconds), port: 'A', direction, bytes: parseHex(hex), fcs: 'good', ...more };
}

export function event(seconds, more) {
  return { kind: 'event', timeUs: at(seconds), port: 'A', ...more };
}

export const PORT = { kind: 'port', timeUs: at(0), port: 'A', description: 'a test line', rateBps: 9600 };

/** An idle poll and its answer, so many times. */
export function polls(count, fromS = 0, everyS = 0.1) {
  return Array.from({ length: count }, (_, i) => [
    frame(fromS + i * everyS, 'command', 'c111'),
    frame(fromS + (i + 0.1) * everyS, 'response', 'c111'),
  ]).flat();
}

/** Everything that a capture can hold. The fixtures of version 1 were exported from it. */
export const EVERYTHING = [
  { ...PORT, startStop: false, stations: [{ address: 0xc1, modulo: 8, window: 7, role: 'primary' }] },
  event(0, { event: 'signals', signals: { rts: true, dcd: false } }),
  frame(0.000001, 'command', 'c193'),
  frame(0.01, 'response', 'c173', { comment: 'Grüße, "quoted"\n=second line' }),
  frame(0.02, 'command', 'c110 c8c5d3d3d6', { fcs: 'bad', receivedFcs: 0xbeef, injected: 'one bit flipped' }),
  frame(0.03, 'command', 'c110 c8c5', { fcs: 'absent', damage: 'aborted' }),
  frame(0.04, 'response', '55', { fcs: 'absent', damage: 'short' }),
  event(0.05, { event: 'frames-lost', count: 3, cause: 'the buffer was full' }),
  event(0.05, { event: 'frames-discarded', count: 2, cause: 'bad-fcs' }),
  event(0.06, { event: 'line-down', cause: 'unplugged' }),
  event(0.07, { event: 'line-up' }),
  frame(0.08, 'command', 'c203 0102', { port: 'port B', fcs: 'absent', originalLength: 40, directionInferred: true }),
];

/** A live capture that holds the records, in a home folder that lasts for the test. */
export function captureOf(records, options = {}) {
  vi.stubEnv('ZSCOPE_HOME', scratchFolder());
  const capture = startLiveCapture({ clock: new VirtualClock(START_US / 1000), ...options });
  onTestFinished(() => capture.close());
  for (const record of records) capture.write(record);
  return capture;
}

export async function exported(records, format, options = {}) {
  const capture = captureOf(records);
  await capture.finish();
  const path = join(scratchFolder(), `export.${format}`);
  return { path, ...(await exportCapture(capture, path, { format, ...options })) };
}

/** Throws unless each file reads to its end. */
export async function recordsOf(...paths) {
  const records = [];
  const write = (record) =>
    records.push(record.kind === 'frame' ? { ...record, bytes: Uint8Array.from(record.bytes) } : record);
  for (const path of paths) {
    const { problem } = await readRecords(path, { write, drain: async () => undefined }, {});
    if (problem) throw new Error(problem);
  }
  return records;
}

export const framesIn = (records) => records.filter(({ kind }) => kind === 'frame');

export function tsharkFields(path, ...fields) {
  const args = ['-r', path, '-T', 'fields', ...fields.flatMap((field) => ['-e', field])];
  const lines = execFileSync('tshark', args, { encoding: 'utf8', stdio: 'pipe' }).split('\n').slice(0, -1);
  return lines.map((line) => line.split('\t'));
}
