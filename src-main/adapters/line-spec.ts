// LINE, the text that names an adapter: `serial:/dev/ttyUSB0?baud=9600&echo=true`.
import { isIPv6 } from 'node:net';
import { nearestName, printable } from '../../src-shared/base/text.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import type { Direction } from '../../src-shared/frame/record.ts';
import { FRAMINGS, type FramingName } from '../line/framings/index.ts';

export interface LineOptions {
  dir?: Direction;
  framing?: FramingName;
  echo?: boolean;
  baud?: number;
}

export interface Endpoint {
  host: string;
  port: number;
}

type Target =
  { kind: 'emulated'; name: string } | { kind: 'serial'; path: string } | ({ kind: 'tcp' | 'listen' } & Endpoint);

export type LineSpec = Target & LineOptions;

interface Kind {
  example: string;
  options: (keyof LineOptions)[];
  parse(target: string): Target;
}

const LOOPBACK = '127.0.0.1';
const HIGHEST_BAUD = 100_000_000;
const STREAM_OPTIONS = ['framing', 'echo', 'dir'] as const;

const KINDS: Record<Target['kind'], Kind> = {
  emulated: { example: 'emulated:NAME', options: ['dir'], parse: (name) => ({ kind: 'emulated', name }) },
  serial: {
    example: 'serial:/dev/ttyUSB0 or serial:COM3',
    options: ['baud', ...STREAM_OPTIONS],
    parse: (path) => ({ kind: 'serial', path: path.replace(/^(COM\d+):$/i, '$1') }),
  },
  tcp: {
    example: 'tcp:HOST:PORT',
    options: [...STREAM_OPTIONS],
    parse: (target) => ({ kind: 'tcp', ...parseEndpoint(target, 1) }),
  },
  listen: {
    example: 'listen:PORT or listen:HOST:PORT',
    options: [...STREAM_OPTIONS],
    parse: (target) => ({ kind: 'listen', ...parseEndpoint(target, 0, LOOPBACK) }),
  },
};

const OPTIONS: { [Name in keyof LineOptions]-?: (value: string) => LineOptions[Name] } = {
  dir: (value) => choose('dir', value, ['command', 'response'] as const),
  framing: (value) => choose('framing', value, Object.keys(FRAMINGS) as FramingName[]),
  echo: (value) => choose('echo', value, ['true', 'false']) === 'true',
  baud: (value) => wholeNumber('baud', value, 1, HIGHEST_BAUD),
};

export function parseLine(line: string): LineSpec {
  try {
    return parse(line.trim());
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(printable(`line "${line}": ${error.message}`));
  }
}

export function formatEndpoint({ host, port }: Endpoint): string {
  return isIPv6(host) ? `[${host}]:${port}` : `${host}:${port}`;
}

function parse(line: string): LineSpec {
  if (/^(\/|\\\\|COM\d)/i.test(line)) throw new UserError(`a device needs its kind in front: serial:${line}`);
  if (/^([\d.]+|localhost|\[.*\]):\d+/.test(line)) throw new UserError(`a host needs its kind in front: tcp:${line}`);
  const [kindName, rest] = splitAt(line, ':');
  const kind = KINDS[choose('the kind of line', kindName, Object.keys(KINDS) as Target['kind'][])];
  const [target, query] = splitAt(rest, '?');
  if (target === '') throw new UserError(`it is incomplete; write ${kind.example}`);
  if (/&\w+=/.test(target)) throw new UserError('the first option follows a ?, and only later ones an &');
  return { ...kind.parse(target), ...parseOptions(query, kind) };
}

function parseOptions(query: string, kind: Kind): LineOptions {
  const options: LineOptions = {};
  for (const pair of query.split(/[&?]/).filter(Boolean)) {
    const [written, value] = splitAt(pair, '=');
    const name = choose('an option', written, kind.options);
    if (name in options) throw new UserError(`${name} is given twice`);
    Object.assign(options, { [name]: OPTIONS[name](value) });
  }
  return options;
}

function parseEndpoint(target: string, lowestPort: number, defaultHost?: string): Endpoint {
  const match = /^(?:\/\/)?(?:\[([^\]]+)\]:|([^:[\]\s/]*):)?([^:]*)$/.exec(target);
  if (!match) throw new UserError('write HOST:PORT, with an IPv6 address in brackets, as in [::1]:5000');
  const [, bracketed, plain, port = ''] = match;
  if (bracketed !== undefined && !isIPv6(bracketed)) throw new UserError(`${bracketed} is not an IPv6 address`);
  const host = bracketed ?? (plain || defaultHost);
  if (host === undefined) throw new UserError(`it needs a host and a port, as in tcp:${LOOPBACK}:5000`);
  return { host, port: wholeNumber('the port', port, lowestPort, 65_535) };
}

function splitAt(text: string, separator: string): [string, string] {
  const index = text.indexOf(separator);
  return index < 0 ? [text, ''] : [text.slice(0, index), text.slice(index + 1)];
}

function choose<Name extends string>(what: string, word: string, names: readonly Name[]): Name {
  const chosen = names.find((name) => name === word.toLowerCase());
  if (chosen) return chosen;
  const nearest = word && nearestName(word, names);
  const choices = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(names);
  throw new UserError(`${what} must be ${choices}, not "${word}"${nearest ? `. Did you mean ${nearest}?` : ''}`);
}

function wholeNumber(what: string, text: string, lowest: number, highest: number): number {
  const value = /^\d+$/.test(text) ? Number(text) : NaN;
  if (value >= lowest && value <= highest) return value;
  throw new UserError(`${what} must be a whole number from ${lowest} to ${highest}, not "${text}"`);
}
