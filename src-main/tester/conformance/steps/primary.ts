// Steps for a device that is a primary.
import { formatDuration } from '../../../../src-shared/base/text.ts';
import { type FrmrReason, encodeFrmr } from '../../../../src-shared/frame/frmr.ts';
import { Mismatch, NotApplicable, type Step } from '../case.ts';
import type { Dialogue } from '../dialogue.ts';
import { type Frame, I, RD, UA } from '../frames.ts';
import { nameOf } from '../turn.ts';
import { MOST_RETRIES, judgeRetries } from './device-data.ts';
import { GRACE_TURNS, expectTransfer, hasLeftTransfer, stoppedPolling, untilReady } from './transfer.ts';

/** A timer that counts in coarse ticks can fire this early. */
const EARLIEST_SHARE_OF_T1 = 0.5;
/** Three frames this far apart outlast T1, yet each comes well within it. */
const SLOW_FRAME_SHARE_OF_T1 = 0.4;

/** An FRMR that rejects the poll which waits for our answer. */
export function frameReject({ turn, counts }: Dialogue, reason: FrmrReason): Frame {
  const fields = { vs: counts.wrap(counts.next), vr: counts.wrap(counts.acknowledged), rejectedResponse: false };
  return {
    type: 'FRMR',
    info: encodeFrmr({ ...fields, control: turn.last!.control.value, reasons: [reason] }, counts.modulo),
  };
}

/** Leaves the poll unanswered, and waits for the next. */
export const stayMute: Step = async (dialogue) => void (await dialogue.listen());

/** Whatever we did was no UA, so the primary must come again, but not with I- or S-frames. */
export const expectStillDisconnected: Step = (dialogue) => {
  const { turn } = dialogue;
  if (!turn.last) throw stoppedPolling(dialogue);
  const numbered = turn.frames.find(({ control }) => control.format !== 'U');
  if (numbered) throw new Mismatch('the mode-setting command again', nameOf(numbered));
};

/** It got no valid final, and must poll again. */
export const expectRepoll: Step = (dialogue) => {
  if (hasLeftTransfer(dialogue) && (dialogue.device.n2 ?? 0) <= 1) {
    throw new NotApplicable('It gave up at the first timeout, as a primary with no retries does.');
  }
  expectTransfer(dialogue);
};

/**
 * Gives this answer to every poll, since a primary may try again before it acts. It must then set the mode, disconnect,
 * or stop polling until its operator has looked.
 */
export function expectReset(answer: Frame | ((dialogue: Dialogue) => Frame)): Step {
  return async (dialogue) => {
    const frame = typeof answer === 'function' ? answer(dialogue) : answer;
    const most = (dialogue.device.n2 ?? MOST_RETRIES) + GRACE_TURNS;
    for (let turns = 0; turns < most; turns++) {
      const turn = await dialogue.exchange(frame);
      if (turn.last && !hasLeftTransfer(dialogue)) continue;
      if (!turn.last) dialogue.note = 'It stopped polling.';
      return dialogue.setMode(false);
    }
    throw new Mismatch('SNRM, SNRME or DISC', `${most} more polls, the last ${nameOf(dialogue.turn.last!)}`);
  };
}

export const rejectPoll = (reason: FrmrReason): Step => expectReset((dialogue) => frameReject(dialogue, reason));

/** A frame too long for the hardware may look damaged, so a primary that merely discards it passes. */
export function expectNotTaken(frame: Frame): Step {
  return async (dialogue) => {
    await dialogue.exchange(frame);
    if (!dialogue.turn.last) throw stoppedPolling(dialogue);
    if (!hasLeftTransfer(dialogue)) dialogue.note = 'It discarded the frame, and did not reset the link.';
  };
}

function checkWaited(dialogue: Dialogue, sinceMs: number): number {
  const { t1Ms } = dialogue.device;
  const waitedMs = dialogue.turn.last!.frame.timeMs - sinceMs;
  if (t1Ms === undefined || waitedMs >= t1Ms * EARLIEST_SHARE_OF_T1) return waitedMs;
  throw new Mismatch(
    `no poll for about ${formatDuration(t1Ms)}`,
    `a poll after ${formatDuration(Math.max(0, waitedMs))}`,
  );
}

export const expectWaitOfT1: Step = async (dialogue) => {
  const polledMs = dialogue.turn.last!.frame.timeMs;
  if (!(await dialogue.listen()).last) throw stoppedPolling(dialogue);
  dialogue.note = `It polled again after ${formatDuration(checkWaited(dialogue, polledMs))}.`;
};

export const expectPatienceWithSlowFrames: Step = async (dialogue) => {
  const { t1Ms } = dialogue.device;
  if (t1Ms === undefined) throw new NotApplicable("The device's T1 was not given.");
  await untilReady(dialogue);
  let latestMs = dialogue.turn.last!.frame.timeMs;
  for (let frames = 1; frames <= 3; frames++) {
    const dueMs = latestMs + t1Ms * SLOW_FRAME_SHARE_OF_T1;
    // A short wait cannot be stretched by the frames of a primary that sends meanwhile.
    while (dialogue.nowMs() < dueMs - 1) {
      if (!(await dialogue.listen(1)).last) continue;
      checkWaited(dialogue, latestMs);
      throw new NotApplicable('The primary or this computer was too slow to tell.');
    }
    await dialogue.say([I], frames === 3);
    const sentMs = dialogue.lastSent[0]!.timeMs;
    if (sentMs - latestMs > t1Ms * 2 * SLOW_FRAME_SHARE_OF_T1) {
      throw new NotApplicable('The line or this computer is too slow to send frames well within T1.');
    }
    latestMs = sentMs;
  }
  await dialogue.listen();
  expectTransfer(dialogue);
};

export const expectPollLimit: Step = async (dialogue) => {
  const { n2 } = dialogue.device;
  const most = n2 === undefined ? MOST_RETRIES : n2 + 1;
  for (let retries = 0; retries < most; retries++) {
    const turn = await dialogue.listen();
    if (!turn.last || hasLeftTransfer(dialogue)) return judgeRetries(dialogue, retries, true);
  }
  judgeRetries(dialogue, most, false);
};

/** Asks for DISC and accepts it. Then waits a while for anything more. */
export const requestDisconnect: Step = async (dialogue) => {
  for (let turns = 0; turns < GRACE_TURNS && dialogue.turn.last && !hasLeftTransfer(dialogue); turns++) {
    await dialogue.exchange(RD);
  }
  if (dialogue.turn.type !== 'DISC') throw new NotApplicable('The device does not act on RD, which is optional.');
  await dialogue.say([UA], true);
  dialogue.setMode(false);
  const numbered = (await dialogue.listen(2 * dialogue.t1Ms)).frames.find(({ control }) => control.format !== 'U');
  if (numbered) throw new Mismatch('no I- or S-frame after UA', nameOf(numbered));
};
