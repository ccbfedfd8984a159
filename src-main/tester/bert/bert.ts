// A bit error rate test in TEST frames, to a secondary or round a loop.
import { hexByte } from '../../../src-shared/base/hex.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { FCS_SIZE } from '../../../src-shared/frame/fcs.ts';
import { ALL_STATIONS_ADDRESS, MIN_FRAME_BYTES } from '../../../src-shared/frame/record.ts';
import {
  BERT_DEFAULTS,
  type BertOptions,
  type BertResult,
  LONGEST_BERT_FRAME_BYTES,
  PRBS_PATTERNS,
} from '../../../src-shared/tester/tools.ts';
import type { Adapter, AdapterInfo } from '../../adapters/adapter.ts';
import { refuseEchoingLine } from '../echo-probe.ts';
import type { TestLine } from '../test-line.ts';
import { ToolProblem, type ToolRun, onTestLine, progressReporter, secondsSince } from '../tool-run.ts';
import { Prbs } from './prbs.ts';
import { RoundTrips } from './round-trip.ts';
import { Tally } from './tally.ts';

/** A frame this short crosses even a very bad line within a few tries. */
const PROBE = Uint8Array.of(0x55, 0xaa);
const PROBE_TRIES = 5;
/** Random data gets an inserted zero for every 62 bits, and an escape for 2 bytes of 256. */
const GROWTH = { synchronous: 63 / 62, startStop: 258 / 256 };

/** Every bit whose loss would spoil the frame, both flags included. */
function lineBits(frameBytes: number, { startStop }: AdapterInfo): number {
  const bytes = MIN_FRAME_BYTES + frameBytes + FCS_SIZE;
  return startStop ? (bytes * GROWTH.startStop + 2) * 10 : (bytes * GROWTH.synchronous + 2) * 8;
}

function checkOptions({ target, pattern, frameBytes = 1, frames = 1, durationS = 1, t1Ms = 1 }: BertOptions): void {
  if (target !== 'loopback' && !(Number.isInteger(target) && target > 0 && target < ALL_STATIONS_ADDRESS)) {
    throw new UserError('a BERT goes to one station, with an address from 01 to FE');
  }
  if (pattern !== undefined && !PRBS_PATTERNS.includes(pattern)) throw new UserError('the pattern is 9, 11 or 15');
  if (!(Number.isInteger(frameBytes) && frameBytes >= 1 && frameBytes <= LONGEST_BERT_FRAME_BYTES)) {
    throw new UserError(`a BERT frame holds 1 to ${LONGEST_BERT_FRAME_BYTES} bytes`);
  }
  if (!(frames > 0 && durationS > 0 && t1Ms > 0)) throw new UserError('the count and the times must be above 0');
}

/** Silence is a set-up that is wrong, and no error rate. */
async function findFarEnd(line: TestLine, trips: RoundTrips, target: BertOptions['target']): Promise<void> {
  if (target !== 'loopback') await refuseEchoingLine(line, 'Test it as a loopback, or add echo=true to the line');
  let wasDamaged = false;
  for (let tries = 0; tries < PROBE_TRIES; tries++) {
    const { kind } = await trips.make(PROBE);
    if (kind === 'good' || kind === 'altered') return;
    wasDamaged ||= kind === 'damaged';
  }
  if (wasDamaged)
    throw new ToolProblem('even the shortest frames come back damaged: check the rate, the clock and NRZI');
  throw new ToolProblem(
    target === 'loopback'
      ? 'no frame came back: check the loopback plug and the clock, and that the line does not have echo=true'
      : `${hexByte(target)} does not answer TEST: check its address with a scan, then the rate and NRZI`,
  );
}

/** Plays the primary. Closing the adapter ends its internal loop. */
export async function bert(adapter: Adapter, options: BertOptions, run: ToolRun<BertResult>): Promise<BertResult> {
  checkOptions(options);
  const { target, pattern = BERT_DEFAULTS.pattern, frameBytes = BERT_DEFAULTS.frameBytes, frames = Infinity } = options;
  const durationMs = 1000 * (options.durationS ?? (options.frames ? Infinity : BERT_DEFAULTS.durationS));
  const isInternal = target === 'loopback' && options.internalLoop;
  if (isInternal && !adapter.setLoopback) {
    throw new UserError(`${adapter.info.description} cannot loop itself, so it needs a loopback plug`);
  }
  const { clock } = run;
  const tally = new Tally(target !== 'loopback');
  let startMs: number | undefined;
  const soFar = (): BertResult => ({
    pattern,
    frameBytes,
    seconds: secondsSince(startMs, clock),
    ...tally.figures(lineBits(frameBytes, adapter.info)),
  });
  const report = progressReporter(run, soFar);

  const ending = await onTestLine(adapter, 'command', run, async (line) => {
    const trips = new RoundTrips(line, target, options.t1Ms ?? BERT_DEFAULTS.t1Ms);
    const prbs = new Prbs(pattern);
    const { description, maxSendBytes = Infinity } = line.info;
    if (MIN_FRAME_BYTES + frameBytes > maxSendBytes) {
      throw new UserError(`a BERT frame on ${description} holds at most ${maxSendBytes - MIN_FRAME_BYTES} bytes`);
    }
    if (isInternal) await adapter.setLoopback?.(true);
    await findFarEnd(line, trips, target);
    const firstMs = (startMs = clock.nowMs());
    const done = (): number => Math.max(tally.frames / frames, (clock.nowMs() - firstMs) / durationMs);
    while (done() < 1) {
      const sentMs = clock.nowMs() - firstMs;
      tally.add(await trips.make(prbs.nextBytes(frameBytes), (roundTripMs) => tally.addLate(roundTripMs)), sentMs);
      report(done());
    }
  });
  return { ...soFar(), ...ending };
}
