import { z } from 'zod';
import type { PortRequest, PortsSubject } from '../../../src-shared/api/ports.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { freeZlus, withPort, withoutPorts } from '../../../src-shared/config/changes.ts';
import { checkConfig } from '../../../src-shared/config/checks.ts';
import {
  ELECTRICAL_INTERFACES,
  LIMITS,
  MAX_XID_BYTES,
  type MuxConfig,
  type Range,
  TERMINAL_NAME_LENGTH,
} from '../../../src-shared/config/model.ts';
import { WORD_FIELDS, deviceTypeOf, wordsFromStation } from '../../../src-shared/config/words.ts';
import { listAdapters } from '../../adapters/discovery/list-adapters.ts';
import { LINE_FORMS } from '../../adapters/line-spec.ts';
import { lineChecker } from '../../mux/config-file.ts';
import type { Service } from '../service.ts';
import type { Parts } from '../workbench.ts';

const within = ([lowest, highest]: Range): z.ZodNumber => z.number().int().min(lowest).max(highest);
const oneLine = (longest: number): z.ZodString =>
  z
    .string()
    .max(longest)
    .regex(/^\P{Cc}*$/u, 'it must be plain text');

/** Only what HP's words can hold, so that the configuration's text says exactly what runs. */
function held(name: string): z.ZodType<number> {
  const { values } = WORD_FIELDS.find((field) => field.name === name)!;
  return z.number().refine((value) => values.includes(value), 'a configuration cannot hold this value');
}

const portName = z.string().regex(/^\d{1,3}:[0-7]$/);
const station = z.object({
  role: z.enum(['primary', 'secondary']),
  address: held('address'),
  modulo: z.literal([8, 128]),
  window: within(LIMITS.window),
  maxInfoBytes: held('maxInfoBytes'),
  n2: held('n2'),
  t1Ms: held('t1Ms'),
  pollTimeoutMs: held('pollTimeoutMs'),
  rej: z.boolean(),
  twoWaySimultaneous: z.boolean(),
  halfDuplex: z.boolean(),
  remotePowerControl: z.boolean(),
  controlledRts: z.boolean(),
  broadcast: z.boolean(),
  loop: z.boolean(),
  loopPacingMs: held('loopPacingMs'),
  noSlowPoll: z.boolean(),
  xid: z
    .string()
    .max(2 * MAX_XID_BYTES)
    .regex(/^([\da-f]{2})*$/),
});
const request = z.object({
  port: z.object({
    name: portName,
    electrical: z.enum(ELECTRICAL_INTERFACES),
    rateBps: within(LIMITS.rateBps),
    clock: z.enum(['external', 'internal']),
    encoding: z.enum(['nrz', 'nrzi']),
    lines: z.array(oneLine(4096)).max(2),
    idlePauseMs: within(LIMITS.idlePauseMs),
  }),
  terminals: z
    .array(z.object({ zlu: within(LIMITS.zlu).optional(), name: oneLine(TERMINAL_NAME_LENGTH), station }))
    .max(255),
});

export function portsService({ live }: Parts): Service<'ports'> {
  async function setUp(asked: PortRequest): Promise<ReturnType<PortsSubject['calls']['setUp']>> {
    let [zlus, warnings]: [number[], string[]] = [[], []];
    await live.setUpPort(asked.port, (others) => {
      const config = withRequest(others, asked);
      warnings = check(config, asked.port.name);
      zlus = config.terminals.filter(({ port }) => port === asked.port.name).map(({ zlu }) => zlu);
      return config;
    });
    return { captureId: live.state().recording!.captureId, zlus, warnings };
  }

  return {
    calls: {
      choices: { args: [], run: async () => ({ adapters: await listAdapters(), forms: LINE_FORMS }) },
      setUp: { args: [request], run: setUp },
      remove: { args: [portName], run: (name) => live.removePort(name) },
    },
  };
}

function withRequest(config: MuxConfig, { port, terminals }: PortRequest): MuxConfig {
  const kept = terminals.flatMap(({ zlu }) => (zlu === undefined ? [] : [{ zlu }]));
  const free = freeZlus([...withoutPorts(config, [port.name]).terminals, ...kept], terminals.length);
  const numbered = terminals.map(({ zlu, name, station }) => {
    // The numbers for applications stay with their terminal. Its words would no longer be true.
    const was = config.terminals.find((terminal) => terminal.zlu === zlu);
    const written = was?.written && { ...was.written, ...wordsFromStation(station), deviceType: deviceTypeOf(station) };
    return { zlu: zlu ?? free.shift()!, port: port.name, name, station, written };
  });
  const number = Number.parseInt(port.name);
  const hasCard = config.cards.some((card) => card.number === number);
  const cards = hasCard ? config.cards : [...config.cards, { number, type: 'Mux', slot: `0:${number}` }];
  return withPort({ ...config, cards }, { port, terminals: numbered });
}

/** Gives the warnings about the port. */
function check(config: MuxConfig, name: string): string[] {
  const checkLine = lineChecker();
  for (const { lines } of config.ports) for (const line of lines) checkLine(line);
  const problems = checkConfig(config);
  const errors = problems.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new UserError(errors.map(({ message }) => message).join('\n'));
  return problems.filter(({ subject }) => 'port' in subject && subject.port === name).map(({ message }) => message);
}
