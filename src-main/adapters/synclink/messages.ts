// What passes between the adapter and its port's thread.
import type { LineEvent, LineFrame } from '../../../src-shared/frame/record.ts';
import type { Transmission } from '../adapter.ts';
import type { Driver } from './drivers.ts';
import type { PortPlan } from './port-plan.ts';

export interface ThreadSetup {
  path: string;
  driver: Driver;
  plan: PortPlan;
  /** One shared number: the weight of the reports that have been posted and not yet taken. */
  backlog: Int32Array;
}

export type Command =
  /** `lineUps` is how many the sender has seen. One that is behind wrote for a line that has been down since. */
  | { command: 'send'; id: number; lineUps: number; transmission: Transmission }
  | { command: 'cancel' }
  | { command: 'configure'; plan: PortPlan }
  | { command: 'close' };

export type Report =
  | { report: 'opened'; rateBps: number }
  | { report: 'refused'; cause: string }
  | { report: 'configured' }
  | { report: 'received' | 'sent'; frame: LineFrame; timeMs: number }
  | { report: 'drained'; id: number }
  | { report: 'event'; event: LineEvent; timeMs: number };

/** The same on every thread, which `performance.now` is not. */
export function threadClockMs(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}

const REPORT_OVERHEAD_BYTES = 256;

/** Roughly the memory that a report holds. */
export function weightOf(report: Report): number {
  return REPORT_OVERHEAD_BYTES + ('frame' in report ? report.frame.bytes.length : 0);
}
