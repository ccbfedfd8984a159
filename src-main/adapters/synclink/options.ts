// The options of `synclink:PATH?…`. Each overrides the Port statement, or says what that cannot.
import type { OptionTable, OptionsOf } from '../line-options.ts';
import { SERIAL_OPTIONS } from '../stream/options.ts';

const YES_NO = ['true', 'false'] as const;
const CLOCK_SOURCES = ['rxc', 'txc', 'internal', 'recovered'] as const;

/** What the drivers and N_HDLC take until they are told otherwise. */
export const DEFAULT_MAX_FRAME_BYTES = 4096;

export const SYNCLINK_OPTIONS = {
  interface: { values: ['rs232', 'rs422', 'rs449', 'rs485', 'rs530', 'v35', 'x21'], help: 'The electrical interface' },
  rate: { min: 1, max: 10_000_000, help: 'Bits a second' },
  encoding: { values: ['nrz', 'nrzi'], help: 'The line encoding' },
  clock: {
    values: ['external', 'internal', 'recovered'],
    help: 'Take the clocks from the modem, make them, or recover them from the data',
  },
  rxclock: { values: CLOCK_SOURCES, help: 'The receive clock alone' },
  txclock: { values: CLOCK_SOURCES, help: 'The transmit clock alone' },
  idle: { values: ['flags', 'ones'], help: 'What is sent between transmissions' },
  wires: { values: ['2', '4'], help: 'With 2, both directions share one RS-485 pair' },
  rts: { values: ['on', 'sending'], help: 'RTS is always on, or on only while sending' },
  cts: { values: YES_NO, help: 'Wait for CTS before sending' },
  echo: SERIAL_OPTIONS.echo,
  turnaround: SERIAL_OPTIONS.turnaround,
  termination: { values: YES_NO, help: 'Terminate the RS-422, RS-485 or V.35 inputs' },
  fcs: { values: ['hardware', 'software'], help: 'With software, a bad FCS can be sent on purpose' },
  maxframe: { min: DEFAULT_MAX_FRAME_BYTES, max: 65_535, help: 'The longest frame that the driver is set up for' },
  loopback: { values: YES_NO, help: 'Join the transmitter to the receiver, inside the adapter' },
  dir: SERIAL_OPTIONS.dir,
} as const satisfies OptionTable;

export type SyncLinkOptions = OptionsOf<typeof SYNCLINK_OPTIONS>;
