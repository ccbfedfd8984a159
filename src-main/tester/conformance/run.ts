// Runs a conformance test against the device at the far end of an adapter.
import type { Clock } from '../../../src-shared/base/clock.ts';
import { parseHex } from '../../../src-shared/base/hex.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { ALL_STATIONS_ADDRESS, type RecordSink } from '../../../src-shared/frame/record.ts';
import type {
  CaseResult,
  ConformanceProgress,
  ConformanceReport,
  DeviceSettings,
  Verdict,
} from '../../../src-shared/tester/conformance.ts';
import type { Adapter } from '../../adapters/adapter.ts';
import { LineLostError, TestLine } from '../test-line.ts';
import { DeviceGone, Mismatch, NotApplicable } from './case.ts';
import { Dialogue } from './dialogue.ts';
import { perform } from './steps/basic.ts';
import * as primary from './steps/primary-states.ts';
import * as secondary from './steps/secondary-states.ts';
import { type GroupedCase, chooseCases, infoOfCase } from './suites.ts';

export interface ConformanceOptions {
  clock: Clock;
  /** Ids of cases and names of groups. By default all run. */
  only?: readonly string[];
  /** Takes the capture. */
  sink?: RecordSink;
  /** The port's name in the capture. */
  port?: string;
  /** Stops the run, which still disconnects and reports the cases that it finished. */
  signal?: AbortSignal;
  upWithinMs?: number;
  onProgress?: (progress: ConformanceProgress) => void;
}

type Outcome = Pick<CaseResult, 'verdict' | 'note' | 'failure'> & { stop?: string };

/** Throws a UserError if no test can be run with these settings. */
export function checkDevice({ role, address, modulo, window = 1, xid = '' }: DeviceSettings): void {
  if (address === ALL_STATIONS_ADDRESS)
    throw new UserError("FF addresses all stations; give the secondary's own address");
  if (role === 'secondary' && modulo !== 128 && window > 7)
    throw new UserError(`a window of ${window} needs modulo 128`);
  parseHex(xid);
}

/**
 * The adapter must be set up for the role opposite the device's. It is opened here, and closed again. Rejects only if
 * the settings are wrong or the line does not come up.
 */
export async function runConformance(
  adapter: Adapter,
  device: DeviceSettings,
  options: ConformanceOptions,
): Promise<ConformanceReport> {
  checkDevice(device);
  const cases = chooseCases(device.role, options.only);
  const line = await TestLine.open(adapter, {
    ...options,
    sends: device.role === 'secondary' ? 'command' : 'response',
  });
  try {
    return await runCases(new Dialogue(line, device), cases, options);
  } finally {
    await line.close();
  }
}

async function runCases(
  dialogue: Dialogue,
  cases: readonly GroupedCase[],
  { signal, onProgress }: ConformanceOptions,
): Promise<ConformanceReport> {
  const startMs = dialogue.nowMs();
  const results: CaseResult[] = [];
  const total = cases.length;
  let stopped: string | undefined;
  try {
    for (const one of cases) {
      const info = infoOfCase(one);
      onProgress?.({ kind: 'started', info, done: results.length, total });
      const caseStartMs = dialogue.nowMs();
      const { stop, ...outcome } = await runCase(dialogue, one);
      const durationMs = Math.round(dialogue.nowMs() - caseStartMs);
      const result = { ...info, ...outcome, durationMs, ...dialogue.transcript.take() };
      results.push(result);
      onProgress?.({ kind: 'finished', result, done: results.length, total });
      stopped = stop;
      if (stopped) break;
    }
  } catch (error) {
    if (!signal?.aborted) throw error;
    stopped = 'The test was cancelled.';
  }
  const neverConnected = results[0]?.verdict === 'fail';
  const isMute = neverConnected && results[0]!.frames.every(({ from }) => from === 'tester');
  const leftDisconnected = isMute || (await takeLeave(dialogue)) || neverConnected;
  const count = (wanted: Verdict): number => results.filter(({ verdict }) => verdict === wanted).length;
  return {
    device: dialogue.device,
    line: dialogue.line.info.description,
    startTime: Math.round(startMs) / 1000,
    durationMs: Math.round(dialogue.nowMs() - startMs),
    passed: count('pass'),
    failed: count('fail'),
    notApplicable: count('not-applicable'),
    notRun: total - results.length,
    stopped,
    leftDisconnected,
    cases: results,
  };
}

/** A case that fails amid damaged frames gets a second try, since the fault may be the line's. */
async function runCase(dialogue: Dialogue, one: GroupedCase): Promise<Outcome> {
  const { damagedCount } = dialogue;
  const outcome = await tryCase(dialogue, one);
  const mayBeNoise = outcome.verdict === 'fail' && !outcome.stop && dialogue.damagedCount > damagedCount;
  return mayBeNoise ? tryCase(dialogue, one) : outcome;
}

async function tryCase(dialogue: Dialogue, { from, steps, rule }: GroupedCase): Promise<Outcome> {
  dialogue.note = undefined;
  let isSetUp = false;
  try {
    await from(dialogue);
    isSetUp = true;
    await perform(dialogue, steps);
    return { verdict: 'pass', note: dialogue.note };
  } catch (error) {
    if (error instanceof NotApplicable) return { verdict: 'not-applicable', note: error.message };
    if (error instanceof LineLostError) {
      const failure = { rule: 'The line stays up during a test.', expected: 'a working line', seen: error.message };
      return { verdict: 'fail', failure, stop: 'The line was lost.' };
    }
    if (!(error instanceof Mismatch)) throw error;
    const { expected, seen } = error;
    const caseRule = isSetUp
      ? rule
      : 'A connected station takes its turns and acknowledges data. This case could not be set up.';
    const failure = { rule: error.rule ?? caseRule, expected, seen };
    return { verdict: 'fail', failure, stop: error instanceof DeviceGone ? error.advice : undefined };
  }
}

async function takeLeave(dialogue: Dialogue): Promise<boolean> {
  dialogue.line.signal = undefined;
  try {
    return await (dialogue.testsPrimary ? primary : secondary).disconnect(dialogue);
  } catch (error) {
    if (error instanceof LineLostError) return false;
    throw error;
  }
}
