import { asyncFraming } from './async.ts';
import type { Framing } from './framing.ts';
import { hdlcgwFraming } from './hdlcgw.ts';
import { ibm3705Framing } from './ibm3705.ts';
import { sdlcbridgeFraming } from './sdlcbridge.ts';
import { stunFraming } from './stun.ts';

/** By the name that `framing=` takes in LINE. */
export const FRAMINGS = {
  async: asyncFraming,
  hdlcgw: hdlcgwFraming,
  sdlcbridge: sdlcbridgeFraming,
  ibm3705: ibm3705Framing,
  stun: stunFraming(),
} satisfies Record<string, Framing>;

export type FramingName = keyof typeof FRAMINGS;
