// The options of serial and TCP lines.
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { Framing } from '../../line/framings/framing.ts';
import { FRAMINGS, type FramingName } from '../../line/framings/index.ts';
import { stunFraming } from '../../line/framings/stun.ts';
import { type OptionTable, type OptionsOf, eitherOf } from '../line-options.ts';

const FRAMING_NAMES = Object.keys(FRAMINGS) as FramingName[];

const SHARED_OPTIONS = {
  framing: { values: FRAMING_NAMES, help: 'How frames are carried; async by default' },
  baud: {
    min: 1,
    max: 100_000_000,
    help: 'The rate in bit/s: of the UART, or of the line behind a dongle, router or device server',
    framings: ['async', 'hdlcgw', 'sdlcbridge', 'stun'],
  },
  dir: { values: ['command', 'response'], help: 'On a monitor: which end this receiver hears' },
  echo: { values: ['true', 'false'], help: 'The line returns what we send, which is then dropped' },
  turnaround: { min: 0, max: 1000, help: 'Milliseconds of quiet between the last byte received and the first sent' },
  group: { min: 1, max: 255, help: "The router's STUN group; 1 by default", framings: ['stun'] },
} as const satisfies OptionTable;

export const SERIAL_OPTIONS = {
  ...SHARED_OPTIONS,
  parity: { values: ['none', 'even', 'odd'], help: 'The parity bit; none by default', framings: ['async'] },
  stopbits: { min: 1, max: 2, help: 'Stop bits; 1 by default', framings: ['async'] },
  rts: {
    values: ['on', 'sending', 'inverted'],
    help: 'RTS is always on, on only while sending, or off only while sending',
    framings: ['async'],
  },
} as const satisfies OptionTable;

export const TCP_OPTIONS = {
  ...SHARED_OPTIONS,
  signals: {
    values: ['true', 'false'],
    help: 'A second connection carries RTS and CTS, as release 4 of the emulator needs',
    framings: ['ibm3705'],
  },
} as const satisfies OptionTable;

export type StreamOptions = OptionsOf<typeof SERIAL_OPTIONS & typeof TCP_OPTIONS>;

/** Refuses an option that its framing would ignore. */
export function checkStreamOptions<Options extends StreamOptions>(options: Options): Options {
  const table: OptionTable = { ...SERIAL_OPTIONS, ...TCP_OPTIONS };
  const { framing = 'async' } = options;
  for (const name of Object.keys(options)) {
    const { framings = [framing] } = table[name]!;
    if (!framings.includes(framing))
      throw new UserError(`${name} goes with framing=${eitherOf(framings)}, not ${framing}`);
  }
  return options;
}

export function framingOf({ framing = 'async', group }: StreamOptions): Framing {
  return framing === 'stun' ? stunFraming(group) : FRAMINGS[framing];
}
