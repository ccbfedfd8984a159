// One side's messages, for every station of a captured line.
import { counted } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { controlOf } from '../../../src-shared/decode/dissect.ts';
import type { FrameType } from '../../../src-shared/frame/control.ts';
import { wasDropped } from '../../../src-shared/frame/faults.ts';
import { ALL_STATIONS_ADDRESS, type Modulo, isIntact } from '../../../src-shared/frame/record.ts';
import type { ReplayOptions } from '../../../src-shared/tester/tools.ts';
import { MessageFinder } from './message-finder.ts';
import { type ReplaySource, eachFrameOfLine, nothingToReplay, skip } from './one-side.ts';
import type { Replaying } from './replaying.ts';

const MOST_I_FRAMES = 1_000_000;
/** UA is among them for a capture that missed the command, or has only the secondary's side. */
const RESETS: readonly FrameType[] = ['SNRM', 'SNRME', 'SIM', 'UA'];

export interface CapturedMessage {
  address: number;
  /** The frame that holds it. */
  n: number;
  /** The frame whose time it takes: an earlier one, if the capture has it whole only when it was sent again. */
  timedBy: number;
}

export interface CapturedMessages {
  messages: CapturedMessage[];
  stations: { address: number; modulo: Modulo }[];
}

export async function findMessages(
  source: ReplaySource,
  options: ReplayOptions,
  { counts, run }: Replaying,
): Promise<CapturedMessages> {
  const finders = new Map<number, MessageFinder>();
  let iFrames = 0;
  function visit(frame: AnalyzedFrame): void {
    const { record, direction } = frame;
    const control = isIntact(record) ? controlOf(frame) : undefined;
    const address = record.bytes[0];
    if (!control || !address || address === ALL_STATIONS_ADDRESS) return;
    const finder = finders.get(address) ?? new MessageFinder();
    finders.set(address, finder);
    if (RESETS.includes(control.type) && !wasDropped(record)) finder.reset();
    if (control.type !== 'I' || direction !== options.side) return;
    if (++iFrames > MOST_I_FRAMES) {
      throw new UserError(`a replay takes at most ${counted(MOST_I_FRAMES, 'message')}: export a part of the capture`);
    }
    if (record.originalLength === undefined) finder.add(frame, control);
    else skip(counts, 'cut');
  }
  await eachFrameOfLine(source, options, visit, run.signal);

  const found: CapturedMessages = { messages: [], stations: [] };
  for (const [address, finder] of finders) {
    const { frames, missing } = finder.finish();
    skip(counts, 'retransmitted', finder.retransmitted);
    skip(counts, 'missing', missing);
    if (frames.length > 0) found.stations.push({ address, modulo: finder.modulo });
    let timedBy = Infinity;
    for (const n of frames.reverse()) found.messages.push({ address, n, timedBy: (timedBy = Math.min(timedBy, n)) });
  }
  if (found.messages.length === 0) throw nothingToReplay(options);
  found.messages.reverse().sort((a, b) => a.timedBy - b.timedBy);
  return found;
}
