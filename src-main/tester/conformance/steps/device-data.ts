// Steps about the device's own I-frames. A device cannot be made to send any, so each may find its case not applicable.
import { counted } from '../../../../src-shared/base/text.ts';
import { Mismatch, NotApplicable, type Step } from '../case.ts';
import type { Dialogue } from '../dialogue.ts';
import { type Frame, I, RR, withNr } from '../frames.ts';
import { nameOf } from '../turn.ts';
import { GRACE_TURNS, becomeBusy, converse, hasLeftTransfer, pollUntil } from './transfer.ts';

const NO_DATA = 'The device sent no I-frames.';
/** How many retries are sat through where N2 is unknown. */
export const MOST_RETRIES = 20;

/** Sends an I-frame, since many devices answer data with data. */
export async function prompt(dialogue: Dialogue, frame = I): Promise<void> {
  const { counts } = dialogue;
  counts.next = counts.confirmed;
  await (counts.deviceIsBusy ? converse(dialogue) : converse(dialogue, frame));
}

async function awaitOutstanding(dialogue: Dialogue, count: number): Promise<void> {
  const { counts } = dialogue;
  if (await pollUntil(dialogue, () => counts.outstanding >= count, dialogue.t1Ms)) return;
  throw new NotApplicable(
    counts.heard === 0 ? NO_DATA : `The device did not send ${counted(count, 'I-frame')} in a turn.`,
  );
}

/** Ends with an I-frame from the device that we have not acknowledged. */
export const obtainData: Step = async (dialogue) => {
  if (dialogue.counts.outstanding === 0) await prompt(dialogue);
  await awaitOutstanding(dialogue, 1);
};

/** Lets the device's answers pile up behind RNR, so that it sends as many at once as it can. */
export function obtainBurst(atLeast: number): Step {
  return async (dialogue) => {
    await becomeBusy(dialogue);
    for (let i = 0; i <= (dialogue.device.window ?? 7); i++) await prompt(dialogue);
    dialogue.weAreBusy = false;
    await awaitOutstanding(dialogue, atLeast);
  };
}

export const noteWindow: Step = (dialogue) => {
  dialogue.note = `It sent ${counted(dialogue.counts.outstanding, 'I-frame')} without an acknowledgment.`;
};

export const obtainDataPastWrap: Step = async (dialogue) => {
  const { counts } = dialogue;
  while (counts.heard <= counts.modulo) {
    const { heard } = counts;
    await prompt(dialogue);
    if (await pollUntil(dialogue, () => counts.heard > heard, dialogue.t1Ms)) continue;
    throw new NotApplicable(heard === 0 ? NO_DATA : `The device sent only ${counted(heard, 'I-frame')}.`);
  }
};

/** Sends a frame whose N(R) shows a loss. The device must send again all that it leaves unacknowledged. */
export function expectRetransmission(frame: Frame): Step {
  return async (dialogue) => {
    const { counts } = dialogue;
    const lostUpTo = counts.heard;
    await converse(dialogue, frame);
    for (let stalls = 0; counts.lacksFrames && counts.acknowledged < lostUpTo;) {
      const { acknowledged } = counts;
      await converse(dialogue);
      stalls = counts.acknowledged > acknowledged ? 0 : stalls + 1;
      if (stalls < GRACE_TURNS || !counts.lacksFrames) continue;
      throw new Mismatch(`the I-frame with N(S) ${counts.wrap(acknowledged)} again`, dialogue.turn.describe());
    }
  };
}

/** Acknowledges with this frame. The device must not repeat what that covers. */
export function expectNoRetransmission(frame: Frame): Step {
  return async (dialogue) => {
    const { counts } = dialogue;
    const { heard } = counts;
    counts.next = counts.confirmed;
    await converse(dialogue, frame);
    const repeated = dialogue.turn.all('I').find(({ index }) => index! < heard);
    if (repeated) throw new Mismatch(`no I-frame before N(S) ${counts.wrap(heard)}`, nameOf(repeated));
  };
}

/** While we are busy, gives the device cause and time to send. */
export const expectDataHeld: Step = async (dialogue) => {
  for (let turns = 0; turns < GRACE_TURNS; turns++) {
    await prompt(dialogue, withNr(I, 'withheld'));
    // A primary may ask whether we are still busy with a single I-frame that carries P.
    const sent = dialogue.turn.all('I').find(({ control }) => !(dialogue.testsPrimary && control.pf));
    if (sent) throw new Mismatch('no I-frame after RNR', nameOf(sent));
  }
};

export const expectDataResumed: Step = async (dialogue) => {
  await converse(dialogue, RR);
  await awaitOutstanding(dialogue, 1);
};

/** Makers differ on whether N2 counts the first try, so one retry fewer passes too. */
export function judgeRetries(dialogue: Dialogue, retries: number, gaveUp: boolean): void {
  const { n2 } = dialogue.device;
  const seen = counted(retries, 'retry', 'retries');
  if (n2 === undefined && !gaveUp)
    throw new NotApplicable(`It was still trying after ${seen}, and its N2 was not given.`);
  if (n2 !== undefined && !(gaveUp && (retries === n2 || retries === n2 - 1))) {
    throw new Mismatch(`it to give up after ${counted(n2, 'retry', 'retries')}`, gaveUp ? seen : `${seen}, and no end`);
  }
  dialogue.note = `It gave up after ${seen}.`;
}

export const expectRetransmissionLimit: Step = async (dialogue) => {
  const { counts, device } = dialogue;
  const first = counts.acknowledged;
  const most = device.n2 === undefined ? MOST_RETRIES : device.n2 + 1;
  let retries = 0;
  for (let turns = 0; retries < most && turns < most * GRACE_TURNS; turns++) {
    const turn = await dialogue.exchange(withNr(RR, 'withheld'));
    retries += turn.all('I').filter(({ index }) => index === first).length;
    if (!turn.last || hasLeftTransfer(dialogue)) return judgeRetries(dialogue, retries, true);
  }
  judgeRetries(dialogue, retries, false);
};
