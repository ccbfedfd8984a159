// Brings a primary into each state, from any other. Every state ends on a poll that waits for our answer.
import { hexByte, parseHex } from '../../../../src-shared/base/hex.ts';
import { DeviceGone, type Step } from '../case.ts';
import type { Dialogue } from '../dialogue.ts';
import { DM, type Frame, RD, TEST, UA, XID, carrying } from '../frames.ts';
import { inOrder } from './basic.ts';
import { frameReject } from './primary.ts';
import { GRACE_TURNS, becomeBusy, converse, stoppedPolling } from './transfer.ts';

/** For each way of asking for a reset: DM, then FRMR, then silence. */
const TURNS_FOR_RESET = 24;
const LONGEST_CATCH_UP_MS = 25;

function asksForMode({ turn }: Dialogue): boolean {
  return turn.type === 'SNRM' || turn.type === 'SNRME';
}

function adviceOnSilence({ turn, device }: Dialogue): string {
  const others = [...turn.otherAddresses].slice(0, 8).map(hexByte).join(', ');
  if (others)
    return `The primary does not poll ${hexByte(device.address)}, but ${others}. Test at an address that it polls.`;
  if (turn.damagedCount > 0) return 'Only damaged frames arrive. Check the rate, NRZ or NRZI, and the framing.';
  return (
    'Nothing polls. Check the cable, the rate, NRZ or NRZI and the framing, and that the device is a primary with its ' +
    'link started. One that polls an absent station rarely needs a longer wait.'
  );
}

export const awaitFirstPoll: Step = async (dialogue) => {
  const turn = await dialogue.leniently(() => dialogue.listen());
  if (turn.last) return;
  throw new DeviceGone('a poll', turn.describe(), 'A primary polls each of its stations.', adviceOnSilence(dialogue));
};

function answerWhileDisconnected(dialogue: Dialogue, turns: number): Frame | undefined {
  const { control, info } = dialogue.turn.last!;
  if (control.type === 'XID') return carrying(XID, parseHex(dialogue.device.xid ?? ''));
  if (control.type === 'TEST') return carrying(TEST, info);
  if (control.type === 'DISC' || control.type === 'SIM') return UA;
  if (control.format === 'U' || turns < TURNS_FOR_RESET) return DM;
  return turns < 2 * TURNS_FOR_RESET ? frameReject(dialogue, 'w') : undefined;
}

/** Its SNRM or SNRME waits for our answer. */
export const disconnected: Step = (dialogue) =>
  dialogue.leniently(async () => {
    dialogue.setMode(false);
    if (!dialogue.turn.last) await dialogue.listen();
    for (let turns = 0; !asksForMode(dialogue); turns++) {
      if (!dialogue.turn.last) throw stoppedPolling(dialogue);
      if (turns === 3 * TURNS_FOR_RESET) {
        const rule = 'A primary sets the mode of a secondary that says it is disconnected.';
        const advice = 'The primary polls, but never sets the mode. It may be waiting for a particular XID.';
        throw new DeviceGone('SNRM or SNRME', dialogue.turn.describe(), rule, advice);
      }
      const answer = answerWhileDisconnected(dialogue, turns);
      await (answer ? dialogue.exchange(answer) : dialogue.listen());
    }
    // After one late answer of ours, two polls can be on their way for good. Letting both arrive puts an end to that.
    await dialogue.line.pause(Math.min(dialogue.t1Ms / 8, LONGEST_CATCH_UP_MS));
  });

/** Answers the mode-setting command with UA. One that crossed our answer on the line is answered too. */
export const accept: Step = async (dialogue) => {
  for (let tries = 0; tries < GRACE_TURNS && asksForMode(dialogue); tries++) {
    const modulo = dialogue.turn.type === 'SNRME' ? 128 : 8;
    await dialogue.say([UA], true);
    dialogue.setMode(true, modulo);
    await dialogue.listen();
  }
};

export const transferring = inOrder(disconnected, accept, (dialogue) => converse(dialogue));

/** The device has been told RNR, so it has no frames outstanding. */
export const busy = inOrder(transferring, becomeBusy);

/** Asks for DISC, or failing that says DM. Says whether the primary then knows that the link is down. */
export function disconnect(dialogue: Dialogue): Promise<boolean> {
  return dialogue.leniently(async () => {
    const waitMs = GRACE_TURNS * dialogue.t1Ms;
    for (let turns = 0; dialogue.isConnected && turns < 2 * GRACE_TURNS; turns++) {
      if (!dialogue.turn.last && !(await dialogue.listen(waitMs)).last) break;
      const { type } = dialogue.turn;
      if (type === 'DISC' || asksForMode(dialogue)) dialogue.setMode(false);
      await dialogue.say([type === 'DISC' ? UA : dialogue.isConnected && turns < GRACE_TURNS ? RD : DM], true);
    }
    return !dialogue.isConnected;
  });
}
