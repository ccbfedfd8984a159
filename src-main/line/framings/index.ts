import { asyncFraming } from './async.ts';
import type { Framing } from './framing.ts';

/** By the name that `framing=` takes in LINE. */
export const FRAMINGS = { async: asyncFraming } satisfies Record<string, Framing>;

export type FramingName = keyof typeof FRAMINGS;
