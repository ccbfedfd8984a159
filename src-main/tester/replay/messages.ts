// Replays what a side had to say through stations of ours, which do their own polling, numbering and recovery.
import { sleep } from '../../../src-shared/base/clock.ts';
import { hexByte } from '../../../src-shared/base/hex.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { Waiters } from '../../../src-shared/base/waiters.ts';
import { type StationSettings, stationSettings } from '../../../src-shared/config/model.ts';
import { controlOf } from '../../../src-shared/decode/dissect.ts';
import { infoOf } from '../../../src-shared/frame/control.ts';
import { describeStatus } from '../../../src-shared/status/codes.ts';
import type { ReplayOptions } from '../../../src-shared/tester/tools.ts';
import type { Adapter } from '../../adapters/adapter.ts';
import { MAX_MESSAGE_BYTES, MOST_IN_FLIGHT } from '../../mux/contract.ts';
import { type Ending, ToolProblem } from '../tool-run.ts';
import { type CapturedMessages, findMessages } from './find-messages.ts';
import { LiveStations } from './live-stations.ts';
import { type ReplaySource, heldFrame } from './one-side.ts';
import { Pace } from './pace.ts';
import type { Replaying } from './replaying.ts';

const POLL_TIMEOUT_MS = 60_000;

function settingsOf({ stations }: CapturedMessages, { side, newAddress, station }: ReplayOptions): StationSettings[] {
  if (newAddress !== undefined && stations.length > 1) {
    const addresses = stations.map(({ address }) => hexByte(address)).join(', ');
    throw new UserError(`the capture has messages at ${addresses}: name the one that gets the new address`);
  }
  const given = Object.fromEntries(Object.entries(station ?? {}).filter(([, value]) => value !== undefined));
  return stations.map(({ address, modulo }) => {
    const changes = { modulo, maxInfoBytes: MAX_MESSAGE_BYTES, pollTimeoutMs: POLL_TIMEOUT_MS, ...given };
    const settings = stationSettings(side === 'command' ? 'primary' : 'secondary', newAddress ?? address, changes);
    if (settings.window < settings.modulo) return settings;
    throw new UserError(`a window of ${settings.window} is too wide for modulo ${settings.modulo}`);
  });
}

/** Stops at the first failure: what follows a lost message would be out of its context. */
async function sendAll(
  stations: LiveStations,
  source: ReplaySource,
  { messages }: CapturedMessages,
  options: ReplayOptions,
  { run: { clock, signal }, counts, report }: Replaying,
): Promise<void> {
  const pace = new Pace(clock, options.speed ?? Infinity);
  const completions = new Waiters();
  let inFlight = 0;
  let problem: string | undefined;
  async function untilInFlight(most: number): Promise<void> {
    await completions.until(() => inFlight <= most, signal);
    signal?.throwIfAborted();
  }

  for (const { address, n, timedBy } of messages) {
    await untilInFlight(MOST_IN_FLIGHT - 1);
    const waitMs = pace.waitMs(heldFrame(source, timedBy).record.timeUs);
    if (waitMs > 0) await sleep(clock, waitMs, signal);
    if (problem || signal?.aborted) break;
    const frame = heldFrame(source, n);
    counts.behindMs = pace.behindMs;
    inFlight++;
    void stations.send(options.newAddress ?? address, infoOf(frame.record.bytes, controlOf(frame)!)).then((status) => {
      if (status === 'IO_OK') counts.sent++;
      else {
        counts.failed[status] = (counts.failed[status] ?? 0) + 1;
        problem ??= `the message of frame ${n} was not delivered: ${describeStatus(status)}`;
      }
      inFlight--;
      completions.wake();
      report();
    });
  }
  await untilInFlight(0);
  if (problem) throw new ToolProblem(problem);
}

export async function replayMessages(
  adapter: Adapter,
  source: ReplaySource,
  options: ReplayOptions,
  replaying: Replaying,
): Promise<Ending> {
  const captured = await findMessages(source, options, replaying);
  replaying.counts.total = captured.messages.length;
  const stations = await LiveStations.open(adapter, settingsOf(captured, options), replaying);
  try {
    await stations.connect();
    replaying.started();
    await sendAll(stations, source, captured, options, replaying);
    await stations.collectAnswers();
    return {};
  } catch (error) {
    if (error instanceof ToolProblem) return { problem: error.message };
    throw error;
  } finally {
    await stations.close();
  }
}
