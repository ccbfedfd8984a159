// What the set-up dialog holds, made from a port and turned back into one.
import type { LineChoices, PortRequest } from '../../../src-shared/api/ports.ts';
import { hexByte } from '../../../src-shared/base/hex.ts';
import {
  LIMITS,
  type PortConfig,
  type StationSettings,
  type TerminalConfig,
  portConfig,
  stationSettings,
} from '../../../src-shared/config/model.ts';
import { ALL_STATIONS_ADDRESS } from '../../../src-shared/frame/record.ts';
import type { PortSnapshot } from '../../../src-shared/status/snapshot.ts';
import { readAddress, readWholeNumber } from '../../configuration/field-text.ts';
import { defaultTerminalName } from '../words.ts';
import { type LineForm, RATE_OPTIONS, joinLine, splitLine } from './line-form.ts';

export interface PortForm {
  port: PortConfig;
  isNew: boolean;
  role: PortSnapshot['role'];
  /** The second is the other side of a tap. A kind is empty until the adapters are known. */
  lines: [LineForm, LineForm];
  isTap: boolean;
  rate: string;
  addresses: string;
  /** The terminals that it had. Each keeps its own settings, but for those in `changes`. */
  terminals: TerminalConfig[];
  changes: Partial<StationSettings>;
}

/** A device that is switched on late is found at once, and a host that polls slowly raises no alarm. */
export function newStation(role: StationSettings['role'], address: number): StationSettings {
  return stationSettings(role, address, role === 'primary' ? { noSlowPoll: true } : { pollTimeoutMs: 10_000 });
}

const noLine = (kind = ''): LineForm => ({ kind, target: '', options: {} });

export function formOf(name: string, old: PortSnapshot | undefined, terminals: TerminalConfig[]): PortForm {
  const port = old?.config ?? portConfig(name);
  const lines = port.lines.map(splitLine);
  if (lines[0]?.options.dir === 'response' || lines[1]?.options.dir === 'command') lines.reverse();
  return {
    port,
    isNew: !old,
    role: old?.role ?? 'monitor',
    lines: [lines[0] ?? noLine(old && 'emulated'), lines[1] ?? noLine()],
    isTap: lines.length === 2,
    rate: takeRate(lines) ?? `${port.rateBps}`,
    addresses: terminals.map(({ station }) => hexByte(station.address)).join(' '),
    terminals,
    changes: {},
  };
}

/** The dialog has one field for the rate, which an option of the lines would silently override. */
function takeRate(lines: LineForm[]): string | undefined {
  const rates = lines.map(({ kind, options }) => options[RATE_OPTIONS[kind] ?? '']);
  if (new Set(rates).size > 1) return undefined;
  for (const { kind, options } of lines) delete options[RATE_OPTIONS[kind] ?? ''];
  return rates[0];
}

export function linesInUse({ role, isTap, lines }: PortForm): LineForm[] {
  return lines.slice(0, role === 'monitor' && isTap ? 2 : 1);
}

/** The settings of one address. Without one, those that a new address gets. */
export function stationOf(form: PortForm, role: StationSettings['role'], address?: number): StationSettings {
  const stations = form.terminals.map(({ station }) => station).filter((station) => station.role === role);
  const own = stations.find((station) => station.address === address);
  const model = own ?? stations.find(({ broadcast }) => !broadcast) ?? newStation(role, 0);
  return { ...model, ...form.changes, address: address ?? 0, broadcast: address === ALL_STATIONS_ADDRESS };
}

export function readAddresses(text: string): number[] | string {
  const addresses: number[] = [];
  for (const word of text.split(/[\s,;]+/).filter(Boolean)) {
    const address = readAddress(word);
    if (typeof address === 'string') return address;
    if (addresses.includes(address)) return `${hexByte(address)} is there twice.`;
    addresses.push(address);
  }
  return addresses.length > 0 ? addresses : 'Give at least one address in hex, such as C1.';
}

export function targetProblem(form: PortForm, line: LineForm): string | undefined {
  const mayBeEmpty = line.kind === 'emulated' && linesInUse(form).length === 1;
  return line.target.trim() === '' && !mayBeEmpty ? 'Fill this in.' : undefined;
}

/** Undefined while a field is wrong. */
export function requestOf(form: PortForm, choices: LineChoices): PortRequest | undefined {
  const { role } = form;
  const rateBps = readWholeNumber(form.rate, LIMITS.rateBps);
  const addresses = role === 'monitor' ? [] : readAddresses(form.addresses);
  const used = linesInUse(form);
  if (typeof rateBps === 'string' || typeof addresses === 'string') return undefined;
  if (used.some((line) => targetProblem(form, line))) return undefined;

  const directions = used.length === 2 ? ['command', 'response'] : [role === 'monitor' ? used[0]!.options.dir : ''];
  const lines = used
    .filter(({ target }) => target.trim() !== '')
    .map((line, index) => joinLine({ ...line, options: { ...line.options, dir: directions[index] ?? '' } }, choices));
  const terminals = addresses.map((address) => {
    const old = form.terminals.find(({ station }) => station.address === address);
    const name = address === ALL_STATIONS_ADDRESS ? 'Broadcast' : defaultTerminalName(address);
    return {
      zlu: old?.zlu,
      name: old?.name ?? name,
      station: stationOf(form, role as StationSettings['role'], address),
    };
  });
  return { port: { ...form.port, rateBps, lines }, terminals };
}
