// What the port's thread needs from a driver. No call blocks except `wait`.
import type { LineEvent, LineFrame, Signals } from '../../../src-shared/frame/record.ts';
import type { IdlePattern, PortPlan } from './port-plan.ts';

export type Loss = Extract<LineEvent, { event: 'frames-lost' | 'frames-discarded' }>;

/** Larger than any frame with its trailer: a driver drops a frame that does not fit. */
export const READ_BUFFER_BYTES = 65_540;

export const LOSS_CAUSES = {
  overrun: 'the receiver overran, and may have missed more. Try another USB socket or a less busy computer',
  tooLong: "longer than the driver's limit. Raise its maximum frame size",
};

/** Every method throws a UserError that says what to do if the device fails or has gone. */
export interface Device {
  /** Leaves the receiver on, and the transmitter off. Returns the rate in force. */
  configure(plan: PortPlan): number;
  /** Sleeps, and wakes early for a frame if the driver can tell. */
  wait(ms: number): void;
  /** The next frame or report of one, if any is waiting. */
  read(): LineFrame | Loss | undefined;
  /** What the driver has counted since the last call. Call it each time that `read` has run dry. */
  losses(nowMs: number): Loss[];
  signals(nowMs: number): Signals;
  setOutputs(dtr: boolean, rts: boolean): void;
  setIdle(pattern: IdlePattern): void;
  enableReceiver(on: boolean): void;
  /** Turning it off drops the frame that it holds. */
  enableTransmitter(on: boolean): void;
  /** One frame at a time: the drivers do not tell which of several has left. False if it was not taken whole. */
  write(bytes: Uint8Array): boolean;
  /** Of the frame last written. */
  progress(): 'leaving' | 'left' | 'underrun' | 'given-up';
  /** Never throws. */
  close(): void;
}

const neverSignalled = new Int32Array(new SharedArrayBuffer(4));

export function sleepThread(ms: number): void {
  Atomics.wait(neverSignalled, 0, 0, ms);
}

/** A driver's word of signal bits, by that driver's table. */
export function signalsIn(word: number, bits: Record<keyof Signals, number>): Signals {
  return Object.fromEntries(Object.entries(bits).map(([name, bit]) => [name, (word & bit) !== 0]));
}
