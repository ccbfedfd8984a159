// What a window may ask of the test tools. The tools themselves check how the values fit together.
import { z } from 'zod';
import { LIMITS, MAX_XID_BYTES } from '../../../src-shared/config/model.ts';
import { FAULT_KINDS } from '../../../src-shared/frame/faults.ts';
import { MAX_FRAME_BYTES } from '../../../src-shared/frame/record.ts';
import { DEVICE_ROLES } from '../../../src-shared/tester/conformance.ts';
import { LONGEST_REPLIES_FILE_BYTES } from '../../../src-shared/tester/replies.ts';
import { PRBS_PATTERNS, TOOL_LIMITS } from '../../../src-shared/tester/tools.ts';
import { captureId, fileName } from '../services/arguments.ts';

const between = ([lowest, highest]: readonly [number, number]): z.ZodInt => z.int().min(lowest).max(highest);
/** Room for each byte as an escape, `\xHH`. */
const LONGEST_FRAME_TEXT = 5 * MAX_FRAME_BYTES;

export const portName = z.string().max(64);
export const deviceRole = z.enum(DEVICE_ROLES);
const address = between([1, 0xfe]);
const t1Ms = between(TOOL_LIMITS.t1Ms).optional();
const window = between(LIMITS.window).optional();
const n2 = between(TOOL_LIMITS.n2).optional();
const size = { frames: between(TOOL_LIMITS.frames).optional(), frameBytes: between(TOOL_LIMITS.frameBytes).optional() };

const device = z.object({
  ...{ role: deviceRole, address, t1Ms, window, n2 },
  modulo: z.literal([8, 128]).optional(),
  frameSize: between(TOOL_LIMITS.deviceFrameBytes).optional(),
  pollWaitMs: z
    .number()
    .positive()
    .max(1000 * TOOL_LIMITS.pollWaitS[1])
    .optional(),
  xid: z
    .string()
    .max(2 * MAX_XID_BYTES)
    .optional(),
});

function requestFor<const Tool extends string, Shape extends z.ZodRawShape>(
  tool: Tool,
  shape: Shape,
): z.ZodObject<{ tool: z.ZodLiteral<Tool>; port: typeof portName; options: z.ZodObject<Shape> }> {
  return z.object({ tool: z.literal(tool), port: portName, options: z.object(shape) });
}

export const runRequest = z.discriminatedUnion('tool', [
  requestFor('conformance', { device, only: z.array(z.string().max(64)).max(256).optional() }),
  requestFor('scan', {
    addresses: z.array(address).min(1).max(0xfe).optional(),
    t1Ms,
    xidOnly: z.boolean().optional(),
  }),
  requestFor('bert', {
    ...{ ...size, t1Ms },
    target: z.union([address, z.literal('loopback')]),
    internalLoop: z.boolean().optional(),
    pattern: z.literal(PRBS_PATTERNS).optional(),
    durationS: between(TOOL_LIMITS.durationS).optional(),
  }),
  requestFor('loopback', { ...size, external: z.boolean().optional() }),
  requestFor('replay', {
    captureId,
    as: z.enum(['frames', 'messages']),
    side: z.enum(['command', 'response']),
    port: z.string().max(4096).optional(),
    address: between([1, 0xff]).optional(),
    newAddress: address.optional(),
    speed: z.union([z.number().positive(), z.literal('max')]).optional(),
    station: z.object({ window, t1Ms, n2 }).optional(),
  }),
  requestFor('frame', { text: z.string().max(LONGEST_FRAME_TEXT) }),
]);

const amount = z.number().optional();
export const fault = z.object({
  kind: z.enum(FAULT_KINDS),
  received: z.boolean().optional(),
  filter: z.string().max(4096).optional(),
  ...{ every: amount, rate: amount, seed: amount, count: amount },
  ...{ bits: amount, bitErrorRate: amount, durationMs: amount },
});

export const replyChoice = z.union([
  z.enum(['off', 'echo']),
  z.object({ name: fileName, rules: z.string().max(LONGEST_REPLIES_FILE_BYTES) }),
]);
