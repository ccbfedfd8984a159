// Brings a running mux to another configuration, touching only the ports that differ.
import { UserError, messageOf } from '../../../src-shared/base/user-error.ts';
import { type PortSetup, compareConfigs, isEmulatedLine } from '../../../src-shared/config/changes.ts';
import type { MuxConfig, PortConfig, TerminalConfig } from '../../../src-shared/config/model.ts';
import type { TerminalSnapshot } from '../../../src-shared/status/snapshot.ts';
import type { Mux } from '../../mux/contract.ts';

/** What only one port can have open. */
export function devicesOf({ lines }: PortConfig): string[] {
  return lines.filter((line) => !isEmulatedLine(line)).map((line) => line.replace(/\?.*/, ''));
}

/** Enables new terminals, and leaves those that were there before as the user had them. */
export function bringUp(mux: Mux, terminals: readonly TerminalConfig[], before: readonly TerminalSnapshot[]): void {
  for (const { zlu } of terminals) {
    const was = before.find(({ config }) => config.zlu === zlu);
    if (was && !was.enabled) continue;
    mux.request(zlu, 'enable');
    if (was && !was.active) mux.request(zlu, 'deactivate');
  }
}

/** If one port fails, those that were changed before it are changed back. */
export async function changePorts(mux: Mux, config: MuxConfig): Promise<void> {
  const [old, { terminals }] = [mux.config, mux.snapshot()];
  try {
    await change(mux, config, terminals);
  } catch (error) {
    await change(mux, old, terminals).catch((second: unknown) => {
      throw new UserError(`${messageOf(error)}\nThe earlier set-up could not be restored: ${messageOf(second)}`);
    });
    throw error;
  }
  mux.relabel({ systemName: config.systemName, cards: config.cards });
}

async function change(mux: Mux, config: MuxConfig, before: readonly TerminalSnapshot[]): Promise<void> {
  const { added, changed, removed } = compareConfigs(mux.config, config);
  const inTheWay = changed.filter(({ port }) => holdsWhatOthersNeed(mux.config, port.name, [...changed, ...added]));
  for (const { port } of [...removed, ...inTheWay]) await mux.removePort(port.name);
  // New ports go first: they fail most often, and so before a running one has been disturbed.
  for (const { port, terminals } of [...added, ...changed]) {
    await mux.configurePort(port, terminals);
    bringUp(mux, terminals, before);
  }
}

function holdsWhatOthersNeed(running: MuxConfig, name: string, wanted: readonly PortSetup[]): boolean {
  const devices = devicesOf(running.ports.find((port) => port.name === name)!);
  const zlus = running.terminals.filter(({ port }) => port === name).map(({ zlu }) => zlu);
  return wanted.some(
    ({ port, terminals }) =>
      port.name !== name &&
      (devicesOf(port).some((device) => devices.includes(device)) || terminals.some(({ zlu }) => zlus.includes(zlu))),
  );
}
