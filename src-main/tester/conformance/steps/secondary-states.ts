// Brings a secondary into each state, from any other.
import { sameBytes } from '../../../../src-shared/base/bytes.ts';
import { hexByte } from '../../../../src-shared/base/hex.ts';
import { ALL_STATIONS_ADDRESS } from '../../../../src-shared/frame/record.ts';
import { DeviceGone, Mismatch, NotApplicable, type Step } from '../case.ts';
import type { Dialogue } from '../dialogue.ts';
import { DISC, type Frame, RNR, SNRM, SNRME, UNDEFINED, XID, addressed } from '../frames.ts';
import { inOrder, repeat } from './basic.ts';
import { prompt } from './device-data.ts';
import { becomeBusy, deliver, turn } from './transfer.ts';

const TRIES = 3;
const MODE_RULE = 'A secondary that is ready answers SNRM, or SNRME for modulo 128, with UA within T1.';

export function modeCommand({ device }: Dialogue): Frame {
  return device.modulo === 128 ? SNRME : SNRM;
}

function adviceOnSilence({ turn, device }: Dialogue): string {
  const others = [...turn.otherAddresses].filter((address) => address !== ALL_STATIONS_ADDRESS).map(hexByte);
  if (others.length > 0)
    return `Nothing answers at ${hexByte(device.address)}, but ${others.join(' and ')} does. Test that address.`;
  if (turn.damagedCount > 0) return 'Only damaged frames come back. Check the rate, NRZ or NRZI, and the framing.';
  if (turn.frames.length > 0)
    return `The device answers, but never accepts the mode${device.modulo === 128 ? ': it may lack modulo 128' : ' with UA and F'}.`;
  return (
    `Nothing answers at ${hexByte(device.address)}. Check the address, the cable, the rate, NRZ or NRZI and the framing, ` +
    'and that the device is a secondary and switched on. A slow one needs a longer T1.'
  );
}

function adviceOnRefusal(dialogue: Dialogue): string | undefined {
  const { turn, lastSent } = dialogue;
  if (turn.frames.some(({ frame }) => sameBytes(frame.bytes, lastSent[0]!.bytes))) {
    return 'Our own frames come back. If the adapter hears itself, add echo=true to LINE. If the device is a primary, test it as one.';
  }
  if (turn.type === 'RIM')
    return 'The device asks to be initialized, which this test never does. Load it from its host first.';
  return turn.last || turn.frames.length > 0 ? adviceOnSilence(dialogue) : undefined;
}

/** Sets the mode. A device may say DM while it is not ready, and some want XID first. */
export const connect: Step = (dialogue) =>
  dialogue.leniently(async () => {
    for (let tries = 1; ; tries++) {
      const turn = await dialogue.exchange(modeCommand(dialogue));
      if (turn.type === 'UA') return dialogue.setMode(true, dialogue.device.modulo ?? 8);
      if (tries === TRIES) break;
      if (!turn.last) continue;
      await dialogue.line.pause(dialogue.t1Ms);
      if (turn.type === 'DM') await dialogue.exchange(XID);
    }
    const seen = dialogue.turn.describe();
    let advice = adviceOnRefusal(dialogue);
    if (!advice && dialogue.turn.damagedCount + dialogue.turn.otherAddresses.size === 0) {
      await dialogue.exchange(addressed(XID, ALL_STATIONS_ADDRESS));
    }
    advice ??= adviceOnSilence(dialogue);
    throw new DeviceGone('UA with F', seen, MODE_RULE, advice);
  });

/** Says whether the device agreed. */
export function disconnect(dialogue: Dialogue): Promise<boolean> {
  return dialogue.leniently(async () => {
    dialogue.setMode(false, dialogue.device.modulo ?? 8);
    for (let tries = 0; tries < TRIES; tries++) {
      const { type } = await dialogue.exchange(DISC);
      if (type === 'UA' || type === 'DM' || type === 'RIM') return true;
    }
    return false;
  });
}

export const disconnected: Step = async (dialogue) => {
  if (await disconnect(dialogue)) return;
  // Stops the run if the device has gone altogether.
  await connect(dialogue);
  if (await disconnect(dialogue)) return;
  throw new Mismatch('UA or DM with F', dialogue.turn.describe(), 'A secondary answers DISC with UA or DM.');
};

/** By way of DISC, so that a device that does not clear its counts at a reset fails only the cases about that. */
export const transferring: Step = async (dialogue) => {
  await disconnect(dialogue);
  await connect(dialogue);
};

/** The device has been told RNR. */
export const busy = inOrder(transferring, becomeBusy);

/**
 * It has no frames outstanding, so that every field of an FRMR is known. The frame sent behind RNR makes V(S) and V(R)
 * differ even in a device that echoes.
 */
export const quietAfterData = inOrder(transferring, deliver(2), becomeBusy, prompt, repeat(2, turn()), ({ counts }) => {
  counts.next = counts.confirmed;
});

export const rejecting = inOrder(quietAfterData, async (dialogue) => {
  await dialogue.say([UNDEFINED]);
  const { type } = await dialogue.exchange(RNR);
  if (type !== 'FRMR')
    throw new NotApplicable('An undefined command did not put the device in the frame reject state.');
});
