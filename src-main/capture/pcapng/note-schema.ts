import { z } from 'zod';
import { SIGNAL_NAMES } from '../../../src-shared/frame/record.ts';
import type { Note } from '../contract.ts';

const place = { timeUs: z.number(), port: z.string() };
const event = { kind: z.literal('event'), ...place };
const count = z.number().nonnegative();

const station = z.object({
  address: z.int().min(0).max(255),
  modulo: z.literal([8, 128]),
  window: count,
  role: z.enum(['primary', 'secondary']).optional(),
});

const noteSchema = z.union([
  z.object({
    kind: z.literal('port'),
    ...place,
    description: z.string().optional(),
    rateBps: count.optional(),
    startStop: z.boolean().optional(),
    stations: z.array(station).optional(),
  }),
  z.object({ ...event, event: z.literal('signals'), signals: z.partialRecord(z.enum(SIGNAL_NAMES), z.boolean()) }),
  z.object({ ...event, event: z.literal('frames-lost'), count, cause: z.string() }),
  z.object({
    ...event,
    event: z.literal('frames-discarded'),
    count,
    cause: z.enum(['bad-fcs', 'aborted', 'short-or-aborted']),
  }),
  z.object({ ...event, event: z.literal('line-down'), cause: z.string() }),
  z.object({ ...event, event: z.literal('line-up') }),
]);

/** The port record or event that some JSON holds, if it holds one. */
export function parseNote(json: string): Note | undefined {
  try {
    return noteSchema.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}
