// A conformance test's settings and results, as plain data.
import type { Direction, Modulo } from '../frame/record.ts';

export const DEVICE_ROLES = ['secondary', 'primary'] as const;
export type DeviceRole = (typeof DEVICE_ROLES)[number];

/** What the user knows about the device. A limit that is left out is not held against it. */
export interface DeviceSettings {
  role: DeviceRole;
  /** The secondary's, whichever end the device is. */
  address: number;
  /** A secondary must answer within it. For a primary it is the device's own timer. */
  t1Ms?: number;
  modulo?: Modulo;
  /** The most I-frames that it sends, and takes, without an acknowledgment. */
  window?: number;
  /** The longest information field that it takes. */
  frameSize?: number;
  /** Its retries after the first try. */
  n2?: number;
  /** Primary: how long it may go without polling. */
  pollWaitMs?: number;
  /** Primary: the information field of our answer to XID, in hex. */
  xid?: string;
}

export const DEFAULT_T1_MS = 1000;
/** Longer than the 33 s of HP's slow poll. */
export const DEFAULT_POLL_WAIT_MS = 40_000;

export const RESET_WARNING =
  'This test resets the link many times, and sends the device test data and illegal frames. ' +
  'Sessions on the link will be lost.';
export const MAY_BE_CONNECTED = 'The device did not confirm that it is disconnected.';
export const NO_CERTIFICATION = "These are zscope's own test cases. Passing them is not an ISO or IBM certification.";

export interface CaseInfo {
  id: string;
  group: string;
  title: string;
  rule: string;
}

export interface CaseFrame {
  /** Its number in the test's capture. */
  n: number;
  /** Seconds since 1970. */
  time: number;
  dir: Direction;
  from: 'tester' | 'device';
  /** Address, control and information, in lower-case hex. */
  bytes: string;
  summary: string;
}

export interface CaseFailure {
  /** The case's own, or one that holds for every frame. */
  rule: string;
  expected: string;
  seen: string;
}

export const VERDICT_WORDS = { pass: 'Pass', fail: 'Fail', 'not-applicable': 'Not applicable' } as const;
export type Verdict = keyof typeof VERDICT_WORDS;

export interface CaseResult extends CaseInfo {
  verdict: Verdict;
  /** Why it does not apply, or what a pass measured. */
  note?: string;
  failure?: CaseFailure;
  durationMs: number;
  /** Those of its set-up too. Of a long dialogue, the last ones. */
  frames: CaseFrame[];
  framesOmitted: number;
}

export interface ConformanceReport {
  device: DeviceSettings;
  /** The adapter's description. */
  line: string;
  /** Seconds since 1970. */
  startTime: number;
  durationMs: number;
  cases: CaseResult[];
  passed: number;
  failed: number;
  notApplicable: number;
  /** Chosen, but the run stopped before them. */
  notRun: number;
  /** Why it stopped early, and what to try. */
  stopped?: string;
  /** False if the device may still take the link for connected. */
  leftDisconnected: boolean;
}

export type ConformanceProgress = { done: number; total: number } & (
  { kind: 'started'; info: CaseInfo } | { kind: 'finished'; result: CaseResult }
);
