// Which ports a test tool can use.
import type { PortSnapshot, TerminalSnapshot } from '../status/snapshot.ts';

export type TestTool = 'conformance' | 'scan' | 'bert' | 'loopback' | 'replay' | 'frame' | 'faults' | 'replies';

const NOT_ON_A_LOOP: readonly TestTool[] = ['conformance', 'scan', 'bert'];

/** A sentence without its full stop, or undefined if the port will do. */
export function whyUnsuitable(
  tool: TestTool,
  { role, config: { name } }: PortSnapshot,
  terminals: readonly TerminalSnapshot[],
): string | undefined {
  if (role === 'monitor') return `Port ${name} is a monitor, which never sends`;
  if (tool === 'scan' && role !== 'primary') return `Port ${name} is a secondary, and only a primary can poll`;
  if (tool === 'replies' && role !== 'secondary') return `Port ${name} is a primary, and replies are for a secondary`;
  const isLoop = terminals.some(({ config }) => config.port === name && config.station.loop);
  return isLoop && NOT_ON_A_LOOP.includes(tool)
    ? `Port ${name} is in loop mode, where this test does not work`
    : undefined;
}
