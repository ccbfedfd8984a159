// `.tmem`, a compiled configuration: JSON that names its format and version.
import { z } from 'zod';
import { printable } from '../base/text.ts';
import { UserError } from '../base/user-error.ts';
import { LIMITS, type MuxConfig, SYSTEM_NAME_LENGTH, TERMINAL_NAME_LENGTH } from './model.ts';
import { label, portName, portSchema, stationSchema, within } from './schemas.ts';
import { DEVICE_TYPE_NAMES, HIGHEST_POLL_WORD } from './words.ts';

const FORMAT = 'zscope-tmem';
const VERSION = 1;

const written = z.strictObject({
  poll: within([0, HIGHEST_POLL_WORD]),
  select: within([0, 0xffff]),
  option: within([0, 0xff]),
  deviceType: z.enum(DEVICE_TYPE_NAMES),
  applicationData: z.array(within(LIMITS.applicationData)).length(5),
});

const terminal = z.strictObject({
  zlu: within(LIMITS.zlu),
  port: portName,
  name: label(TERMINAL_NAME_LENGTH),
  station: stationSchema,
  written: written.optional(),
});

const muxConfig: z.ZodType<MuxConfig> = z.strictObject({
  systemName: label(SYSTEM_NAME_LENGTH),
  terminalZlus: within(LIMITS.zlu),
  programZlus: within(LIMITS.programZlus),
  queueLimit: within(LIMITS.messages),
  transmitLimit: within(LIMITS.messages),
  unackLimitBytes: within(LIMITS.unackLimitBytes),
  cards: z.array(z.strictObject({ number: within(LIMITS.card), type: label(40), slot: label(100) })),
  ports: z.array(portSchema),
  terminals: z.array(terminal),
});

const envelope = z.object({ format: z.literal(FORMAT), version: z.int().min(1), config: z.unknown() });

export function formatTmem(config: MuxConfig): string {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, config }, undefined, 2)}\n`;
}

/** Whether a text, or the start of one, is meant as a `.tmem` file. */
export function isTmem(text: string): boolean {
  return /^\s*\{/.test(text) && text.includes(`"${FORMAT}"`);
}

/** Checks the form of each value. The rules between values are checkConfig's. */
export function parseTmem(text: string, file: string): MuxConfig {
  const damaged = (cause: string): UserError =>
    new UserError(`${file} is damaged (${printable(cause)}); make it again from its .answ file with ttgen`);
  const checked = <T>(schema: z.ZodType<T>, value: unknown): T => {
    const { data, error } = schema.safeParse(value);
    if (!error) return data;
    const { path, message } = error.issues[0]!;
    throw damaged(`${path.join('.') || 'config'}: ${message.slice(0, 200)}`);
  };
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw damaged('it is cut short or is not JSON');
  }
  const { version, config } = checked(envelope, json);
  if (version > VERSION) {
    const fix = 'update zscope, or make it again from its .answ file with ttgen';
    throw new UserError(`${file} has format version ${version}, and this zscope reads up to ${VERSION}; ${fix}`);
  }
  return checked(muxConfig, config);
}
