// Faults that zscope puts on a line on purpose, as plain data.
import type { FrameRecord } from './record.ts';

export const FAULT_KINDS = ['drop', 'bad-fcs', 'bit-errors', 'abort', 'duplicate', 'delay', 'pull'] as const;
export type FaultKind = (typeof FAULT_KINDS)[number];

export const FAULT_LIMITS = {
  /** A station gives up a transmission that is 5 s overdue. */
  delayMs: [1, 4000],
  pullMs: [1, 86_400_000],
  bits: [1, 1000],
  count: [1, 2 ** 32 - 1],
  seed: [0, 2 ** 32 - 1],
} as const;

/**
 * `filter`, `every` and `rate` narrow the frames in that order. With none of them and no `bitErrorRate`, the fault hits
 * once: the next frame or, for a pull, now.
 */
export interface Fault {
  kind: FaultKind;
  /** Looks at the frames that arrive, instead of those that leave. For `drop` and `pull`. */
  received?: boolean;
  filter?: string;
  every?: number;
  /** The chance of a hit for each frame. */
  rate?: number;
  seed?: number;
  /** The fault ends after this many hits. */
  count?: number;
  /** For `bit-errors`: how many bits of a frame are flipped (1), or else the chance for each bit. */
  bits?: number;
  bitErrorRate?: number;
  /** How long a `delay` or a `pull` lasts. A pull without it lasts until it is cleared. */
  durationMs?: number;
}

export interface ActiveFault {
  /** From 1 on each port. */
  id: number;
  fault: Fault;
  hits: number;
}

/** How the mark starts on a frame that its receiver never got. */
export const DROPPED = 'dropped';

/** Its sender takes the frame for sent, but zscope kept it from the receiver. */
export function wasDropped({ injected }: Pick<FrameRecord, 'injected'>): boolean {
  return injected?.startsWith(DROPPED) ?? false;
}
