// The forms of a port and a station, for whatever reads them from outside: a `.tmem` file, or the window.
import { z } from 'zod';
import { printable } from '../base/text.ts';
import { ELECTRICAL_INTERFACES, LIMITS, MAX_XID_BYTES, type Range } from './model.ts';

export const within = ([lowest, highest]: Range): z.ZodNumber => z.int().min(lowest).max(highest);
export const label = (longest: number): z.ZodString =>
  z
    .string()
    .max(longest)
    .refine((text) => printable(text) === text, 'Has a control character');
export const portName = z.string().regex(/^(0|[1-9]\d{0,2}):[0-7]$/, 'Expected card:port');
const timerMs = within([1, 63_000]);

export const stationSchema = z.strictObject({
  role: z.enum(['primary', 'secondary']),
  address: within([0, 0xff]),
  modulo: z.literal([8, 128]),
  window: within(LIMITS.window),
  maxInfoBytes: within([1, 8192]),
  n2: within([0, 15]),
  t1Ms: timerMs,
  pollTimeoutMs: timerMs,
  rej: z.boolean(),
  twoWaySimultaneous: z.boolean(),
  halfDuplex: z.boolean(),
  remotePowerControl: z.boolean(),
  controlledRts: z.boolean(),
  broadcast: z.boolean(),
  loop: z.boolean(),
  loopPacingMs: timerMs,
  noSlowPoll: z.boolean(),
  xid: z
    .string()
    .max(2 * MAX_XID_BYTES)
    .regex(/^([\da-f]{2})*$/, 'Expected hex'),
});

export const portSchema = z.strictObject({
  name: portName,
  electrical: z.enum(ELECTRICAL_INTERFACES),
  rateBps: within(LIMITS.rateBps),
  clock: z.enum(['external', 'internal']),
  encoding: z.enum(['nrz', 'nrzi']),
  lines: z.array(z.string()),
  idlePauseMs: within(LIMITS.idlePauseMs),
});
