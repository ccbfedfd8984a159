// What a port needs of its set-up, however that was made: by ttgen, a console, the window or a program.
import { hexByte } from '../../src-shared/base/hex.ts';
import { printable } from '../../src-shared/base/text.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { type MuxConfig, PORTS_PER_CARD, type PortConfig, type TerminalConfig } from '../../src-shared/config/model.ts';
import { parseLine } from '../adapters/line-spec.ts';

/** The emulated cable between a mux port without a Line and its neighbour, such as `card0-ports2-3` for port 0:3. */
export function pairCableName(portName: string): string {
  const [, card, port] = /^(\d+):(\d+)$/.exec(portName) ?? [];
  if (!(Number(port) < PORTS_PER_CARD)) {
    throw new UserError(`port ${portName} needs a line, or a name from 0:0 to 0:${PORTS_PER_CARD - 1}`);
  }
  return `card${card}-ports${Number(port) & ~1}-${Number(port) | 1}`;
}

export function linesOf({ name, lines }: PortConfig): string[] {
  return lines.length > 0 ? lines : [`emulated:${pairCableName(name)}`];
}

/** Whether two set-ups name a device that only one of them can have open. */
export function shareDevice(a: PortConfig, b: PortConfig): boolean {
  const devices = (port: PortConfig): string[] => linesOf(port).map((line) => line.split('?')[0]!);
  return devices(a).some((device) => devices(b).includes(device));
}

function checkLoop(port: PortConfig, terminals: readonly TerminalConfig[], refuse: (cause: string) => never): void {
  if (!terminals.some(({ station }) => station.loop)) return;
  const [line = ''] = linesOf(port);
  if (parseLine(line).kind !== 'emulated') {
    refuse(
      `loop mode needs an adapter that sends and takes the go-ahead, and ${printable(line)} cannot. ` +
        'Use an emulated line, or take SLM (40H) out of the option words',
    );
  }
  for (const { zlu, station } of terminals.filter(({ station }) => !station.broadcast)) {
    if (!station.loop) refuse(`ZLU ${zlu} is not in loop mode, and other terminals are. Set SLM (40H) for all or none`);
    if (station.modulo === 128 || station.rej) refuse(`ZLU ${zlu} is in loop mode, which has no modulo 128 or REJ`);
  }
}

/** Checks a port that is to join the configuration, or to replace the one of its name there. */
export function checkPort(config: MuxConfig, port: PortConfig, terminals: readonly TerminalConfig[]): void {
  const refuse = (cause: string): never => {
    throw new UserError(`port ${port.name}: ${cause}`);
  };
  if (terminals.length > 0 && port.lines.length > 1) refuse('a port with terminals has one line');
  if (port.lines.length > 2) refuse('a monitor has one line, or two as a tap');
  if (!(port.rateBps > 0)) refuse('the rate must be above 0');
  checkLoop(port, terminals, refuse);

  const others = config.terminals.filter((terminal) => terminal.port !== port.name);
  const portOfZlu = new Map(others.map((terminal) => [terminal.zlu, terminal.port]));
  const addresses = new Set<number>();
  for (const { zlu, station, port: itsPort } of terminals) {
    if (itsPort !== port.name) refuse(`ZLU ${zlu} belongs to port ${itsPort}`);
    if (!Number.isInteger(zlu) || zlu < 1 || zlu > config.terminalZlus) {
      refuse(`ZLU ${zlu} is outside the terminal ZLUs, 1 to ${config.terminalZlus}`);
    }
    if (portOfZlu.has(zlu)) refuse(`ZLU ${zlu} is already in use on port ${portOfZlu.get(zlu)}`);
    if (addresses.has(station.address)) refuse(`two terminals have address ${hexByte(station.address)}`);
    if (station.role !== terminals[0]!.station.role) refuse('its terminals must be all primary or all secondary');
    portOfZlu.set(zlu, port.name);
    addresses.add(station.address);
  }
}
