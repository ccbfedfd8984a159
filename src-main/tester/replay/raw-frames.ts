// Replays frames byte for byte and by the clock, whatever the far end answers.
import { wasDropped } from '../../../src-shared/frame/faults.ts';
import { computeFcs } from '../../../src-shared/frame/fcs.ts';
import { ALL_STATIONS_ADDRESS, type FrameRecord } from '../../../src-shared/frame/record.ts';
import type { ReplayOptions, SkipCause } from '../../../src-shared/tester/tools.ts';
import type { Adapter, AdapterInfo, OutgoingFrame } from '../../adapters/adapter.ts';
import { type Ending, onTestLine } from '../tool-run.ts';
import { type ReplaySource, eachFrameOfLine, heldFrame, nothingToReplay, skip } from './one-side.ts';
import { Pace } from './pace.ts';
import type { Replaying } from './replaying.ts';

/** For the answer to the last frame. */
const LINGER_MS = 500;

/** The frame with the damage that it had, or why it cannot be sent so. */
function asCaptured(record: FrameRecord, { canSend, maxSendBytes = Infinity }: AdapterInfo): OutgoingFrame | SkipCause {
  const { bytes, damage } = record;
  if (wasDropped(record)) return 'dropped';
  if (record.originalLength !== undefined) return 'cut';
  if (bytes.length > maxSendBytes) return 'unsendable';
  if (damage === 'aborted') return canSend.abort && bytes.length > 0 ? { bytes, abort: true } : 'unsendable';
  if (damage) return 'unsendable';
  if (record.fcs !== 'bad') return { bytes };
  return canSend.badFcs ? { bytes, fcs: record.receivedFcs ?? computeFcs(bytes) ^ 0xffff } : 'unsendable';
}

function readdressed(record: FrameRecord, address: number | undefined): FrameRecord {
  if (address === undefined || record.bytes.length === 0 || record.bytes[0] === ALL_STATIONS_ADDRESS) return record;
  const bytes = Uint8Array.from(record.bytes);
  bytes[0] = address;
  // The FCS that was wrong for the old address could be right for the new.
  return { ...record, bytes, receivedFcs: undefined };
}

export async function replayFrames(
  adapter: Adapter,
  source: ReplaySource,
  options: ReplayOptions,
  { run, counts, started, report }: Replaying,
): Promise<Ending> {
  const numbers: number[] = [];
  await eachFrameOfLine(
    source,
    options,
    ({ n, direction }) => direction === options.side && numbers.push(n),
    run.signal,
  );
  if (numbers.length === 0) throw nothingToReplay(options);
  counts.total = numbers.length;

  return onTestLine(adapter, options.side, run, async (line) => {
    const pace = new Pace(run.clock, options.speed ?? 1);
    async function listen(durationMs: number): Promise<void> {
      await line.pause(durationMs);
      counts.received += line.takeUnread().length;
    }
    started();
    for (const n of numbers) {
      const record = readdressed(heldFrame(source, n).record, options.newAddress);
      const frame = asCaptured(record, line.info);
      if (typeof frame === 'string') {
        skip(counts, frame);
        counts.total--;
        continue;
      }
      await listen(pace.waitMs(record.timeUs, line.frameMs(frame.bytes.length)));
      await line.send([frame]);
      counts.sent++;
      counts.behindMs = pace.behindMs;
      report();
    }
    await listen(LINGER_MS);
  });
}
