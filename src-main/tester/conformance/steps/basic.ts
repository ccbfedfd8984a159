// Steps that send frames and check the answer, whichever role the device has.
import type { FrameType } from '../../../../src-shared/frame/control.ts';
import { Mismatch, NotApplicable, type Step } from '../case.ts';
import type { Dialogue } from '../dialogue.ts';
import type { Frame } from '../frames.ts';

export async function perform(dialogue: Dialogue, steps: readonly Step[]): Promise<void> {
  for (const step of steps) await step(dialogue);
}

export function inOrder(...steps: Step[]): Step {
  return (dialogue) => perform(dialogue, steps);
}

export function repeat(times: number, ...steps: Step[]): Step {
  return inOrder(...Array.from({ length: times }, () => inOrder(...steps)));
}

/** Sends frames without P or F. */
export function tell(...frames: Frame[]): Step {
  return (dialogue) => dialogue.say(frames);
}

/** Sends frames with P or F on the last, and collects the device's turn, if it takes one. */
export function ask(...frames: Frame[]): Step {
  return async (dialogue) => void (await dialogue.exchange(...frames));
}

/** The device's turn ended with one of these. */
export function expectType(...types: FrameType[]): Step {
  return ({ turn, testsPrimary }) => {
    if (turn.type && types.includes(turn.type)) return;
    throw new Mismatch(`${types.join(' or ')} with ${testsPrimary ? 'P' : 'F'}`, turn.describe());
  };
}

export function skipIf(applies: (dialogue: Dialogue) => boolean, reason: string): Step {
  return (dialogue) => {
    if (applies(dialogue)) throw new NotApplicable(reason);
  };
}

export function needsWindow(frames: number): Step {
  return skipIf(({ device }) => (device.window ?? frames) < frames, `It needs a window of ${frames} or more.`);
}
