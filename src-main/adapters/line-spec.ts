// LINE, the text that names an adapter: `serial:/dev/ttyUSB0?baud=9600&echo=true`.
import { isIPv6 } from 'node:net';
import { printable } from '../../src-shared/base/text.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { type OptionTable, type OptionsOf, choose, parseOptions, splitAt, wholeNumber } from './line-options.ts';
import { SERIAL_OPTIONS, TCP_OPTIONS, checkStreamOptions } from './stream/options.ts';
import { SYNCLINK_OPTIONS } from './synclink/options.ts';

export interface Endpoint {
  host: string;
  port: number;
}

/** One form of LINE, as plain data. */
export interface LineForm {
  title: string;
  /** What follows the kind and its colon. */
  target: string;
  example: string;
  options: OptionTable;
}

const LOOPBACK = '127.0.0.1';

/** By kind. */
export const LINE_FORMS = {
  emulated: {
    title: 'Emulated cable',
    target: 'NAME',
    example: 'emulated:lab',
    options: {
      dir: SERIAL_OPTIONS.dir,
      ber: { min: 0, max: 1, fractional: true, help: 'The chance that each bit is flipped, such as 1e-4' },
      seed: { min: 0, max: 2 ** 32 - 1, help: 'The same seed and traffic give the same bit errors' },
    },
  },
  serial: {
    title: 'Serial port or USB dongle',
    target: 'PATH',
    example: 'serial:/dev/ttyUSB0 or serial:COM3',
    options: SERIAL_OPTIONS,
  },
  tcp: { title: 'TCP, connecting', target: 'HOST:PORT', example: `tcp:${LOOPBACK}:5000`, options: TCP_OPTIONS },
  listen: {
    title: 'TCP, listening',
    target: 'PORT or HOST:PORT',
    example: 'listen:5000 or listen:0.0.0.0:5000',
    options: TCP_OPTIONS,
  },
  synclink: {
    title: 'Microgate SyncLink',
    target: 'PATH',
    example: 'synclink:/dev/ttySLG0, synclink:/dev/ttyUSB0 or synclink:MGHDLC1',
    options: SYNCLINK_OPTIONS,
  },
} satisfies Record<string, LineForm>;

type Kind = keyof typeof LINE_FORMS;
type Spec<Name extends Kind, Target> = { kind: Name } & Target & OptionsOf<(typeof LINE_FORMS)[Name]['options']>;

export type LineSpec =
  | Spec<'emulated', { name: string }>
  | Spec<'serial', { path: string }>
  | Spec<'synclink', { path: string }>
  | Spec<'tcp' | 'listen', Endpoint>;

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
  const kind = choose('the kind of line', kindName, Object.keys(LINE_FORMS) as Kind[]);
  const [target, query] = splitAt(rest, '?');
  if (target === '') throw new UserError(`it is incomplete; write ${LINE_FORMS[kind].example}`);
  if (/&\w+=/.test(target)) throw new UserError('the first option follows a ?, and only later ones an &');
  switch (kind) {
    case 'emulated':
      return { kind, name: target, ...parseOptions(query, LINE_FORMS[kind].options) };
    case 'serial': {
      const path = target.replace(/^(COM\d+):$/i, '$1');
      return { kind, path, ...checkStreamOptions(parseOptions(query, LINE_FORMS[kind].options)) };
    }
    case 'synclink':
      return { kind, path: target, ...parseOptions(query, LINE_FORMS[kind].options) };
    case 'tcp':
    case 'listen': {
      const endpoint = kind === 'tcp' ? parseEndpoint(target, 1) : parseEndpoint(target, 0, LOOPBACK);
      return { kind, ...endpoint, ...checkStreamOptions(parseOptions(query, LINE_FORMS[kind].options)) };
    }
  }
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
