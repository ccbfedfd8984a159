// Steps that send the device data. They put up with its own data, with RNR and with a late acknowledgment.
import { counted, formatDuration } from '../../../../src-shared/base/text.ts';
import { DeviceGone, Mismatch, NotApplicable, type Step } from '../case.ts';
import type { Dialogue } from '../dialogue.ts';
import { type Frame, I, RNR, RR, TEST, carrying, filler } from '../frames.ts';

/** Turns that a device gets to acknowledge a frame, or to repeat one. */
export const GRACE_TURNS = 3;
const LONGEST_BUSY_T1S = 10;
const MOST_BUSY_REFUSALS = 8;
/** More than the usual limits of 256, 265, 521, 1,024 and 1,033 bytes. */
const PROBABLY_TOO_LONG = 1100;

/** The device answered with FRMR or DM, or set the mode again. */
class LeftTransfer extends Mismatch {}

export function stoppedPolling(dialogue: Dialogue): DeviceGone {
  return new DeviceGone(
    'a poll',
    dialogue.turn.describe(),
    'A primary keeps polling, and polls again when no valid final comes.',
    'The primary has stopped polling. Start its link again and run the remaining cases, or allow it a longer wait.',
  );
}

/** The device's turn was that of a connected station. */
export function expectTransfer(dialogue: Dialogue): void {
  const { turn, testsPrimary } = dialogue;
  const expected = `an I- or S-frame with ${testsPrimary ? 'P' : 'F'}`;
  if (!turn.last) throw testsPrimary ? stoppedPolling(dialogue) : new Mismatch(expected, turn.describe());
  if (turn.type === 'RD' || turn.type === 'DISC')
    throw new NotApplicable(`The device ended the link with ${turn.type}.`);
  if (hasLeftTransfer(dialogue)) throw new LeftTransfer(expected, turn.describe());
}

export function hasLeftTransfer({ turn: { last }, testsPrimary }: Dialogue): boolean {
  if (last?.control.format !== 'U') return false;
  // With HP's RPC option, a reset starts with an empty UI.
  if (last.control.type === 'UI') return testsPrimary && last.info.length === 0;
  return last.control.type !== 'UP' && last.control.type !== 'TEST';
}

/** One turn each on a connected link. Without frames it is a bare RR, or RNR while we are busy. */
export async function converse(dialogue: Dialogue, ...frames: Frame[]): Promise<void> {
  // An I-frame with P or F would end our busy state.
  const ending = dialogue.weAreBusy ? [RNR] : frames.length === 0 ? [RR] : [];
  await dialogue.exchange(...frames, ...ending);
  for (let i = 0; i < GRACE_TURNS && dialogue.testsPrimary && dialogue.turn.type === 'TEST'; i++) {
    await dialogue.exchange(carrying(TEST, dialogue.turn.last!.info));
  }
  expectTransfer(dialogue);
}

/** As `ask`, and the device must stay connected. */
export function turn(...frames: Frame[]): Step {
  return (dialogue) => converse(dialogue, ...frames);
}

/** Polls, unhurried, until the condition holds or the time is up. A primary sets the pace itself. */
export async function pollUntil(dialogue: Dialogue, condition: () => boolean, limitMs: number): Promise<boolean> {
  const dueMs = dialogue.nowMs() + limitMs;
  for (let polls = 0; !condition(); polls++) {
    if (polls >= GRACE_TURNS && dialogue.nowMs() >= dueMs) return false;
    if (polls > 0 && !dialogue.testsPrimary) await dialogue.line.pause(dialogue.t1Ms / 4);
    await converse(dialogue);
  }
  return true;
}

export async function untilReady(dialogue: Dialogue): Promise<void> {
  const limitMs = LONGEST_BUSY_T1S * dialogue.t1Ms;
  if (await pollUntil(dialogue, () => !dialogue.counts.deviceIsBusy, limitMs)) return;
  throw new NotApplicable(`The device stayed busy for ${formatDuration(limitMs)}.`);
}

/** Sends I-frames in one turn, and `ending` after them. The device must acknowledge them all. */
async function deliverBurst(dialogue: Dialogue, frames: Frame[], ending: Frame[] = []): Promise<void> {
  const { counts } = dialogue;
  const goal = counts.confirmed + frames.length;
  for (let refusals = 0; refusals < MOST_BUSY_REFUSALS;) {
    await untilReady(dialogue);
    const { busyCount, confirmed } = counts;
    if (confirmed >= goal) return;
    counts.next = confirmed;
    await converse(dialogue, ...frames.slice(confirmed - goal), ...ending);
    for (let turns = 1; turns < GRACE_TURNS && counts.confirmed < goal; turns++) await converse(dialogue);
    if (counts.confirmed >= goal) return;
    if (counts.busyCount === busyCount) throw new Mismatch(`N(R) ${counts.wrap(goal)}`, dialogue.turn.describe());
    if (counts.confirmed === confirmed) refusals++;
  }
  throw new NotApplicable('The device was busy whenever it was sent data.');
}

/** I-frames, one a turn. */
export function deliver(count: number, frame = I): Step {
  return async (dialogue) => {
    for (let i = 0; i < count; i++) await deliverBurst(dialogue, [frame]);
  };
}

export const deliverBeforeRr: Step = (dialogue) => deliverBurst(dialogue, [I], [RR]);

export const deliverPastWrap: Step = (dialogue) => deliver(dialogue.counts.modulo + 2)(dialogue);

export const deliverFullWindow: Step = async (dialogue) => {
  const { window } = dialogue.device;
  const count = Math.min(window ?? Infinity, dialogue.counts.modulo - 1);
  try {
    await deliverBurst(dialogue, Array<Frame>(count).fill(I));
    dialogue.note = `It took ${counted(count, 'I-frame')} in one turn.`;
  } catch (error) {
    if (window !== undefined || !(error instanceof Mismatch) || error.rule) throw error;
    throw new NotApplicable(`It did not take ${count} I-frames in one turn, and its window was not given.`);
  }
};

export const deliverLongest: Step = (dialogue) => {
  const { frameSize } = dialogue.device;
  if (frameSize === undefined) throw new NotApplicable("The device's frame size was not given.");
  return deliver(1, carrying(I, filler(frameSize)))(dialogue);
};

/** Runs a step with an I-frame that is too long. Where the limit is unknown, the device may well take the frame. */
export function withOverlongFrame(stepFor: (frame: Frame) => Step): Step {
  return async (dialogue) => {
    const { counts, device } = dialogue;
    const size = device.frameSize === undefined ? PROBABLY_TOO_LONG : device.frameSize + 1;
    await untilReady(dialogue);
    const { busyCount } = counts;
    try {
      await stepFor({ ...I, info: filler(size), illegal: true })(dialogue);
    } catch (error) {
      if (!(error instanceof Mismatch) || error instanceof DeviceGone || hasLeftTransfer(dialogue)) throw error;
      if (counts.busyCount > busyCount) throw new NotApplicable('The device was busy when the frame was sent.');
      if (device.frameSize !== undefined)
        throw new Mismatch(`${counted(size, 'byte')} to be rejected`, dialogue.turn.describe());
      throw new NotApplicable(`It did not reject ${counted(size, 'byte')}, and its frame size was not given.`);
    }
  };
}

/** A device that lacks the feature may reject its frames. */
export function optional(feature: string, step: Step): Step {
  return async (dialogue) => {
    try {
      await step(dialogue);
    } catch (error) {
      // A secondary need not trust the P bit of a frame that it rejects.
      const isSilent = error instanceof Mismatch && !dialogue.testsPrimary && dialogue.turn.frames.length === 0;
      const isRejected = isSilent ? (await dialogue.exchange(RNR)).type === 'FRMR' : error instanceof LeftTransfer;
      if (!isRejected) throw error;
      throw new NotApplicable(`The device does not take ${feature}, which is optional.`);
    }
  };
}

/** Says RNR from now on. The second turn lets a primary finish what it was sending. */
export const becomeBusy: Step = async (dialogue) => {
  dialogue.weAreBusy = true;
  await converse(dialogue);
  if (dialogue.testsPrimary) await converse(dialogue);
};

export const becomeReady: Step = (dialogue) => void (dialogue.weAreBusy = false);

export const expectOneRej: Step = ({ turn, counts }) => {
  const [first, second] = turn.all('REJ');
  if (!first) throw new NotApplicable('The device does not send REJ, which is optional.');
  if (second || first.control.nr !== counts.wrap(counts.next)) {
    throw new Mismatch(`one REJ with N(R) ${counts.wrap(counts.next)}`, turn.describe());
  }
};

/** Fills the buffers of a device that cannot pass our data on while we are busy. */
export const makeDeviceBusy: Step = async (dialogue) => {
  const { counts } = dialogue;
  const most = 24;
  for (let sent = 0; sent < most && !counts.deviceIsBusy; sent++) {
    counts.next = counts.confirmed;
    await converse(dialogue, I);
  }
  if (!counts.deviceIsBusy) throw new NotApplicable(`The device took ${most} I-frames without saying RNR.`);
};
