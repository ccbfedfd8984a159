// What a case is, and the ways in which it ends early.
import type { CaseInfo } from '../../../src-shared/tester/conformance.ts';
import type { Dialogue } from './dialogue.ts';

export type Step = (dialogue: Dialogue) => Promise<void> | void;

export interface Case extends Omit<CaseInfo, 'group'> {
  /** Puts the device in the state that the case starts from, whatever state it was in. */
  from: Step;
  steps: readonly Step[];
}

export interface CaseGroup {
  name: string;
  cases: readonly Case[];
}

/** The device broke a rule: the case's own, unless another is given. */
export class Mismatch extends Error {
  constructor(
    readonly expected: string,
    readonly seen: string,
    readonly rule?: string,
  ) {
    super(`expected ${expected}, but saw ${seen}`);
  }
}

/** A failure after which no other case can be set up. */
export class DeviceGone extends Mismatch {
  constructor(
    expected: string,
    seen: string,
    rule: string,
    readonly advice: string,
  ) {
    super(expected, seen, rule);
  }
}

/** The message says why the case tells nothing about this device. */
export class NotApplicable extends Error {}
