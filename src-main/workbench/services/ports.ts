import { z } from 'zod';
import type { PortRequest, PortsSubject } from '../../../src-shared/api/ports.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { freeZlus, withPort, withoutPorts } from '../../../src-shared/config/changes.ts';
import { checkConfig } from '../../../src-shared/config/checks.ts';
import { LIMITS, type MuxConfig, TERMINAL_NAME_LENGTH } from '../../../src-shared/config/model.ts';
import { label, portName, portSchema, stationSchema, within } from '../../../src-shared/config/schemas.ts';
import { WORD_FIELDS, deviceTypeOf, wordsFromStation } from '../../../src-shared/config/words.ts';
import { listAdapters } from '../../adapters/discovery/list-adapters.ts';
import { LINE_FORMS } from '../../adapters/line-spec.ts';
import { lineChecker } from '../../mux/config-file.ts';
import type { Service } from '../service.ts';
import type { Parts } from '../workbench.ts';

/** Only what HP's words can hold, so that the configuration's text says exactly what runs. */
function held(name: string): z.ZodType<number> {
  const { values } = WORD_FIELDS.find((field) => field.name === name)!;
  return z.number().refine((value) => values.includes(value), 'a configuration cannot hold this value');
}

const heldStation = stationSchema.extend({
  address: held('address'),
  maxInfoBytes: held('maxInfoBytes'),
  n2: held('n2'),
  t1Ms: held('t1Ms'),
  pollTimeoutMs: held('pollTimeoutMs'),
  loopPacingMs: held('loopPacingMs'),
});
const requestedTerminal = z.object({
  zlu: within(LIMITS.zlu).optional(),
  name: label(TERMINAL_NAME_LENGTH),
  station: heldStation,
});
const request = z.object({
  port: portSchema.extend({ lines: z.array(label(4096)).max(2) }),
  terminals: z.array(requestedTerminal).max(255),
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
