// Steps for a device that is a secondary.
import { sameBytes } from '../../../../src-shared/base/bytes.ts';
import { toSpacedHex } from '../../../../src-shared/base/hex.ts';
import { formatDuration } from '../../../../src-shared/base/text.ts';
import { displayBytes } from '../../../../src-shared/decode/field.ts';
import { type FrameType, parseControl } from '../../../../src-shared/frame/control.ts';
import { type FrmrReason, encodeFrmr, parseFrmr } from '../../../../src-shared/frame/frmr.ts';
import { Mismatch, NotApplicable, type Step } from '../case.ts';
import type { Dialogue } from '../dialogue.ts';
import { DISC, type Frame, RNR, RR, SNRM, withStrayInfo } from '../frames.ts';
import { ask, expectType, inOrder } from './basic.ts';
import { modeCommand } from './secondary-states.ts';
import { converse } from './transfer.ts';

const TIMED_POLLS = 20;
const MOST_SHOWN_BYTES = 16;

const expectNoAnswer: Step = ({ turn }) => {
  if (turn.frames.length > 0) throw new Mismatch('no answer', turn.describe());
};

/** The device must say nothing for T1. */
export const silence = inOrder(async (dialogue) => void (await dialogue.listen()), expectNoAnswer);

/** A poll that the device must not answer. */
export function ignored(frame: Frame): Step {
  return inOrder(ask(frame), expectNoAnswer);
}

/** A poll that a disconnected device must answer with DM. */
export function refused(frame: Frame, ...alsoAllowed: FrameType[]): Step {
  return async (dialogue) => {
    const { modulo } = dialogue.counts;
    const turn = await dialogue.exchange(frame);
    // With no mode set, a device may look for P where modulo 8 has it.
    if (modulo === 128 && turn.frames.length === 0) {
      dialogue.setMode(false, 8);
      await dialogue.exchange(frame);
      dialogue.setMode(false, modulo);
    }
    if (dialogue.turn.type !== 'RIM') await expectType('DM', ...alsoAllowed)(dialogue);
  };
}

export const stillDisconnected = refused(RR);

function setsMode(command: (dialogue: Dialogue) => Frame): Step {
  return async (dialogue) => {
    const frame = command(dialogue);
    const turn = await dialogue.exchange(frame);
    if (turn.type === 'DM') throw new NotApplicable(`The device declined ${frame.type} with DM, as it may.`);
    await expectType('UA')(dialogue);
    dialogue.setMode(true, frame === SNRM ? 8 : 128);
  };
}

export const reset = setsMode(modeCommand);
export const resetToModulo8 = setsMode(() => SNRM);

export const hangUp = inOrder(ask(DISC), expectType('UA'), (dialogue) => dialogue.setMode(false));

/** The mode-setting command in use, changed. */
export function withModeCommand(stepFor: (command: Frame) => Step): Step {
  return (dialogue) => stepFor(modeCommand(dialogue))(dialogue);
}

/** Sends an optional command. A device that lacks it answers something else, or nothing. */
export function askOptional(frame: Frame): Step {
  return async (dialogue) => {
    const turn = await dialogue.exchange(frame);
    if (turn.type === frame.type) return;
    throw new NotApplicable(`${frame.type} is optional here, and the device answered ${turn.describe()}.`);
  };
}

export function expectEcho(data: Uint8Array): Step {
  return ({ turn }) => {
    const { info } = turn.last!;
    if (sameBytes(info, data)) return;
    if (info.length === 0)
      throw new NotApplicable('It answered TEST without the data, as one with no room for it may.');
    throw new Mismatch(toSpacedHex(data) || 'no data', displayBytes(info, MOST_SHOWN_BYTES));
  };
}

export const noteXid: Step = (dialogue) => {
  const { info } = dialogue.turn.last!;
  dialogue.note = info.length > 0 ? `Its XID is ${displayBytes(info, MOST_SHOWN_BYTES)}.` : 'Its XID is empty.';
};

function explainFrmr(info: Uint8Array): string {
  const fields = parseFrmr(info);
  if (!fields) return `FRMR with ${displayBytes(info, MOST_SHOWN_BYTES) || 'no information'}`;
  const { vs, vr, rejectedResponse, reasons } = fields;
  const bits = reasons.join(' and ').replace(/\b[w-z]\b/g, (bit) => bit.toUpperCase()) || 'no reason';
  return `FRMR ${toSpacedHex(info)} (V(S)=${vs}, V(R)=${vr}, ${rejectedResponse ? 'C/R set, ' : ''}${bits})`;
}

/** Sends an illegal frame, with P unless `polls` is false. The next final must be FRMR with exactly the right bytes. */
export function expectFrmr(frame: Frame, reasons: FrmrReason[], polls = true): Step {
  return async (dialogue) => {
    const { counts } = dialogue;
    await dialogue.say([frame], polls);
    const control = parseControl(dialogue.lastSent[0]!.bytes, counts.modulo, 'command')!.value;
    const bytesAt = (vr: number): Uint8Array =>
      encodeFrmr(
        { control, vs: counts.wrap(counts.heard), vr: counts.wrap(vr), rejectedResponse: false, reasons },
        counts.modulo,
      );
    const allowed = [bytesAt(counts.confirmed)];
    // A device may take the data of an I-frame before it looks at N(R).
    if (frame.type === 'I' && reasons.includes('z')) allowed.push(bytesAt(counts.confirmed + 1));

    // It need not trust the P bit of a frame that it rejects.
    if (!polls) await silence(dialogue);
    if (!polls || (await dialogue.listen()).frames.length === 0) await dialogue.exchange(RNR);
    const { turn } = dialogue;
    const info = turn.type === 'FRMR' ? turn.last!.info : undefined;
    if (info && allowed.some((bytes) => sameBytes(bytes, info))) return;
    throw new Mismatch(explainFrmr(allowed[0]!), info ? explainFrmr(info) : turn.describe());
  };
}

/** SDLC allows no information in a mode-setting command, but later editions of HDLC do. */
export function expectFrmrUnlessObeyed(command: Frame): Step {
  return async (dialogue) => {
    try {
      await expectFrmr(withStrayInfo(command), ['w', 'x'])(dialogue);
    } catch (error) {
      if (!(error instanceof Mismatch) || dialogue.turn.type !== 'UA') throw error;
      throw new NotApplicable(`The device obeys ${command.type} with information, as later editions of HDLC allow.`);
    }
  };
}

/** In the frame reject state, the answer must be the FRMR just seen. */
export function expectSameFrmr(frame: Frame): Step {
  return async (dialogue) => {
    const first = dialogue.turn.last!.info;
    const turn = await dialogue.exchange(frame);
    const info = turn.type === 'FRMR' ? turn.last!.info : undefined;
    if (!info || !sameBytes(info, first))
      throw new Mismatch(explainFrmr(first), info ? explainFrmr(info) : turn.describe());
  };
}

export const timeAnswers: Step = async (dialogue) => {
  let slowestMs = 0;
  for (let polls = 0; polls < TIMED_POLLS; polls++) {
    await converse(dialogue);
    const { timeMs, bytes } = dialogue.turn.frames[0]!.frame;
    const startMs = timeMs - dialogue.line.frameMs(bytes.length);
    slowestMs = Math.max(slowestMs, startMs - dialogue.lastSent.at(-1)!.timeMs);
  }
  dialogue.note = `The slowest of ${TIMED_POLLS} answers began after ${formatDuration(Math.round(slowestMs * 10) / 10)}.`;
};
