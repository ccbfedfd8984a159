import type { Clock } from '../../src-shared/base/clock.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import type { MuxConfig } from '../../src-shared/config/model.ts';
import type { RecordSink } from '../../src-shared/frame/record.ts';
import type { Adapter } from '../adapters/adapter.ts';
import { createAdapter } from '../adapters/create-adapter.ts';
import { EmulatedCables } from '../adapters/emulated/cables.ts';
import { realClock } from '../system/real-clock.ts';
import { checkPort } from './check-port.ts';
import type { Mux } from './contract.ts';
import { Log } from './log.ts';
import { Port } from './port.ts';
import { type MuxContext, RunningMux } from './running-mux.ts';
import { TimeOrder } from './time-order.ts';

/** The mux closes neither the sink nor the log. */
export interface MuxOptions {
  clock?: Clock;
  /** Gets every port's records in time order, a few tens of milliseconds late. All have come once the mux is closed. */
  sink?: RecordSink;
  log?: Log;
  cables?: EmulatedCables;
  /** How often a primary tries a station that is down, in place of HP's 33 s. */
  slowPollMs?: number;
  /** For a mux of one port: its line, in place of the one that the port names. */
  adapter?: Adapter;
  /** Called after each frame, line event, timeout and request that reaches a station, to spare polling the snapshot. */
  onActivity?: () => void;
}

/** Opens every port, with all terminals disabled. If one cannot be opened, none is left open. */
export async function startMux(config: MuxConfig, options: MuxOptions = {}): Promise<Mux> {
  const { clock = realClock, log = new Log(clock), cables = new EmulatedCables(clock), sink, slowPollMs } = options;
  const context: MuxContext = {
    clock,
    log,
    slowPollMs,
    onActivity: options.onActivity,
    sink: sink && new TimeOrder(clock, sink),
    limits: config,
    receivers: new Map(),
    createAdapter: (line, setup) => options.adapter ?? createAdapter(line, setup, cables),
  };
  const ports = createPorts(config, context);
  try {
    for (const port of ports) await port.open();
  } catch (error) {
    await Promise.all(ports.map((port) => port.close()));
    throw error;
  }
  return new RunningMux(config, ports, context);
}

function createPorts(config: MuxConfig, context: MuxContext): Port[] {
  const names = config.ports.map(({ name }) => name);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined) throw new UserError(`port ${repeated} is defined twice`);
  const stray = config.terminals.find(({ port }) => !names.includes(port));
  if (stray) throw new UserError(`ZLU ${stray.zlu} is on port ${stray.port}, which is not defined`);

  return config.ports.map((port) => {
    const terminals = config.terminals.filter((terminal) => terminal.port === port.name);
    checkPort(config, port, terminals);
    return new Port(port, terminals, context);
  });
}
