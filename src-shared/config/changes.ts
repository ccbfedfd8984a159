// How one configuration differs from another, port by port.
import { portLines, terminalLines } from './format.ts';
import { LIMIT_STATEMENTS } from './grammar.ts';
import type { MuxConfig, PortConfig, TerminalConfig } from './model.ts';

export interface PortSetup {
  port: PortConfig;
  terminals: TerminalConfig[];
}

export interface ConfigChanges {
  added: PortSetup[];
  /** As they are to become. */
  changed: PortSetup[];
  removed: PortSetup[];
  /** A limit that all ports share differs, so the mux must start anew. */
  needsRestart: boolean;
}

function portSetups({ ports, terminals }: MuxConfig): PortSetup[] {
  return ports.map((port) => ({ port, terminals: terminals.filter((terminal) => terminal.port === port.name) }));
}

export function withoutPorts(config: MuxConfig, names: readonly string[]): MuxConfig {
  return {
    ...config,
    ports: config.ports.filter(({ name }) => !names.includes(name)),
    terminals: config.terminals.filter(({ port }) => !names.includes(port)),
  };
}

/** Adds the port, or replaces the one of its name. */
export function withPort(config: MuxConfig, { port, terminals }: PortSetup): MuxConfig {
  const others = withoutPorts(config, [port.name]);
  return { ...others, ports: [...others.ports, port], terminals: [...others.terminals, ...terminals] };
}

export function isEmulatedLine(line: string): boolean {
  return /^\s*emulated:/i.test(line);
}

export function isEmulatedPort({ lines }: PortConfig): boolean {
  return lines.every(isEmulatedLine);
}

/** Two set-ups are the same if they would be written alike, however they were written in fact. */
function written({ port, terminals }: PortSetup): string {
  const inOrder = [...terminals].sort((one, other) => one.zlu - other.zlu);
  return [...portLines(port), ...inOrder.flatMap(terminalLines)].join('\n');
}

export function compareConfigs(from: MuxConfig, to: MuxConfig): ConfigChanges {
  const before = new Map(portSetups(from).map((setup) => [setup.port.name, setup]));
  const after = portSetups(to);
  const differs = (setup: PortSetup, old = before.get(setup.port.name)): boolean =>
    old !== undefined && written(old) !== written(setup);
  return {
    added: after.filter(({ port }) => !before.has(port.name)),
    changed: after.filter((setup) => differs(setup)),
    removed: [...before.values()].filter(({ port }) => !to.ports.some(({ name }) => name === port.name)),
    needsRestart: LIMIT_STATEMENTS.some(([, limit]) => from[limit] !== to[limit]),
  };
}

export function isSameConfig(one: MuxConfig, other: MuxConfig): boolean {
  const { added, changed, removed, needsRestart } = compareConfigs(one, other);
  return !needsRestart && added.length + changed.length + removed.length === 0;
}

/** The lowest ZLUs that no terminal has. */
export function freeZlus(terminals: readonly Pick<TerminalConfig, 'zlu'>[], count: number): number[] {
  const taken = new Set(terminals.map(({ zlu }) => zlu));
  const free: number[] = [];
  for (let zlu = 1; free.length < count; zlu++) if (!taken.has(zlu)) free.push(zlu);
  return free;
}
