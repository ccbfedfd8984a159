// The soak's eight ports, a pair for each way of working, and the faults that they meet.
import { configuration } from '../live/engine.ts';

export interface Flow {
  from: number;
  to: number;
}

const EXTENDED = 'Modulo 128\nWindow 32\nRej';
/** By the primary's port. Each option word has NSP, so that a station that went down is soon tried again. */
const DROPS = [
  { port: 0, address: 'C1', option: '88H', settings: '' },
  { port: 2, address: 'C1', option: '82H', settings: 'Rej' },
  { port: 4, address: 'C1', option: '82H', settings: EXTENDED },
  { port: 6, address: 'C1', option: '80H', settings: '' },
  { port: 6, address: 'C2', option: '80H', settings: '' },
  { port: 6, address: 'C3', option: '80H', settings: '' },
].map((drop, index) => ({ ...drop, primary: index + 1, secondary: index + 11 }));

export const PORTS = [0, 1, 2, 3, 4, 5, 6, 7].map((port) => `0:${port}`);

// The select words are T1 200 ms or a poll timeout of 5 s, 1024 bytes, a window of 7 and 7 retries.
export const ANSW = configuration(
  PORTS.map((port, index) => `Port ${port} V35 2048000 Int SDLC x1 ${index < 4 ? 'NRZ' : 'NRZI'}`),
  DROPS.flatMap(({ port, address, option, settings, primary, secondary }) => [
    `Term ${primary} 0:${port} HDLCNRM.P 00${address}H 0877H 0 0 0 0 0 "Primary"\nOption ${option}\n${settings}`,
    `Term ${secondary} 0:${port + 1} HDLCNRM.S 00${address}H 1477H 0 0 0 0 0 "Secondary"\n${settings}`,
  ]),
);

export const FLOWS: Flow[] = DROPS.flatMap(({ primary, secondary }) => [
  { from: primary, to: secondary },
  { from: secondary, to: primary },
]);

/** Its receiver is the console that stops reading. */
export const STALLED_ZLU = DROPS.at(-1)!.secondary;

/** On every port, all the time. */
export const STEADY_FAULTS = ['drop rate=0.0005', 'bit-errors ber=1e-7', 'abort rate=0.0002'];

/** One at a time, each bad enough to need recovery, and some to take a link down. */
export const UPSETS = [
  'bad-fcs rate=0.3 count=50',
  'drop received every=1 count=20',
  'duplicate every=10 count=20',
  'delay ms=100 every=50 count=5',
  'delay ms=700',
  'pull ms=500',
  'pull ms=6000',
];
