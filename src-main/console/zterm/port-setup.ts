import { UserError } from '../../../src-shared/base/user-error.ts';
import { ELECTRICAL_INTERFACES, LIMITS, portName } from '../../../src-shared/config/model.ts';
import type { PortSnapshot } from '../../../src-shared/status/snapshot.ts';
import { integer, keyword, optional, wholeWord } from '../arguments.ts';
import { command } from '../command.ts';
import { describePort } from '../describe-config.ts';
import { nameZlus } from '../terminals.ts';
import { cardArgument } from '../zmntr/port-displays.ts';

export const PORT_SETUP = command({
  name: 'PT',
  summary: 'Set a port while its terminals are disabled',
  details: ['The places are those of a Port statement. What is left out stays as it is.'],
  example: 'pt 0:1 RS232 9600 Ext SDLC x1 NRZ',
  arguments: {
    card: cardArgument('The card'),
    port: integer('The port', ...LIMITS.port),
    interface: optional(wholeWord('The electrical interface', ELECTRICAL_INTERFACES)),
    speed: optional(integer('Bits a second', ...LIMITS.rateBps)),
    clock: optional(keyword('Who makes the clock', ['external', 'internal'])),
    mode: optional(wholeWord('The only one', ['SDLC'])),
    multiplier: optional(wholeWord('It has no effect', ['x1', 'x16', 'x32', 'x64'])),
    encoding: optional(wholeWord('The line code', ['nrz', 'nrzi'])),
  },
  async run(values, context) {
    const { mux } = context;
    const name = portName(values.card, values.port);
    const old = mux.config.ports.find((port) => port.name === name);
    if (!old) throw new UserError(`port ${name} is not in use. IT shows the ports of a card`);
    const snapshotOf = (): PortSnapshot => mux.snapshot().ports.find(({ config }) => config.name === name)!;
    const port = {
      ...old,
      electrical: values.interface ?? old.electrical,
      rateBps: values.speed ?? old.rateBps,
      clock: values.clock ?? old.clock,
      encoding: values.encoding ?? old.encoding,
    };
    if (describePort(port) !== describePort(old)) {
      const { lentTo } = snapshotOf();
      if (lentTo) throw new UserError(`port ${name} is in use by ${lentTo}`);
      const terminals = mux.snapshot().terminals.filter(({ config }) => config.port === name);
      const inUse = terminals.filter(({ enabled }) => enabled);
      if (inUse.length > 0) throw new UserError(`${nameZlus(inUse)} must be disabled first: CN zlu1,zlu2,DI`);
      await mux.configurePort(
        port,
        terminals.map(({ config }) => config),
      );
    }
    await context.print(`${describePort(port)}: ${snapshotOf().description}`);
  },
});
