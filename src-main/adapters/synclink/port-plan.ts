// The Port statement and LINE's options, settled into what the hardware is to do.
import type { LineEncoding } from '../../../src-shared/frame/record.ts';
import type { AdapterSetup } from '../adapter.ts';
import { DEFAULT_MAX_FRAME_BYTES, type SyncLinkOptions } from './options.ts';

export type ClockSource = NonNullable<SyncLinkOptions['rxclock']>;
export type IdlePattern = NonNullable<SyncLinkOptions['idle']>;

export interface PortPlan {
  /** The three sets of line drivers that a SyncLink has. */
  electrical: 'rs232' | 'v35' | 'rs422';
  rateBps: number;
  encoding: LineEncoding;
  receiveClock: ClockSource;
  transmitClock: ClockSource;
  idle: IdlePattern;
  sends: boolean;
  rts: 'off' | 'on' | 'sending';
  waitsForCts: boolean;
  /** The RS-422 outputs leave the line alone while RTS is off. */
  rtsEnablesOutputs: boolean;
  /** The line returns what is sent, so the receiver is off meanwhile. */
  deafWhileSending: boolean;
  turnaroundMs: number;
  terminated: boolean;
  softwareFcs: boolean;
  maxFrameBytes: number;
  loopback: boolean;
}

/** Time for the far end to get off the pair. */
const TWO_WIRE_TURNAROUND_MS = 2;

export function planPort(setup: AdapterSetup, options: SyncLinkOptions): PortPlan {
  const sends = setup.role !== 'monitor';
  const twoWire = options.wires === '2';
  const rts = options.rts ?? (twoWire || setup.controlledRts ? 'sending' : 'on');
  const named = options.interface ?? (twoWire ? 'rs485' : setup.electrical.toLowerCase());
  const [receiveClock, transmitClock] = clockSources(options.clock ?? setup.clock, sends, named);
  const plan: PortPlan = {
    electrical: named === 'rs232' || named === 'v35' ? named : 'rs422',
    rateBps: options.rate ?? setup.rateBps,
    encoding: options.encoding ?? setup.encoding,
    receiveClock: options.rxclock ?? receiveClock,
    transmitClock: options.txclock ?? transmitClock,
    idle: options.idle ?? 'flags',
    sends,
    rts: sends ? rts : 'off',
    waitsForCts: options.cts ?? (rts === 'sending' && !twoWire),
    rtsEnablesOutputs: twoWire || !sends,
    deafWhileSending: options.echo ?? twoWire,
    turnaroundMs: options.turnaround ?? (twoWire ? TWO_WIRE_TURNAROUND_MS : 0),
    terminated: options.termination ?? sends,
    softwareFcs: options.fcs === 'software',
    maxFrameBytes: options.maxframe ?? DEFAULT_MAX_FRAME_BYTES,
    loopback: false,
  };
  return options.loopback ? loopedBack(plan) : plan;
}

/** RTS stays off, so that a modem or an RS-485 pair does not carry the test. */
export function loopedBack(plan: PortPlan): PortPlan {
  return {
    ...plan,
    loopback: true,
    receiveClock: 'internal',
    transmitClock: 'internal',
    rts: 'off',
    waitsForCts: false,
    deafWhileSending: false,
  };
}

function clockSources(
  clock: NonNullable<SyncLinkOptions['clock']>,
  sends: boolean,
  electrical: string,
): [receive: ClockSource, transmit: ClockSource] {
  // X.21 has one clock for both directions.
  if (clock === 'external') return ['rxc', electrical === 'x21' ? 'rxc' : 'txc'];
  // Nobody follows a monitor's clock, so its own is of use only to recover the line's.
  return [clock === 'internal' && sends ? 'internal' : 'recovered', 'internal'];
}
