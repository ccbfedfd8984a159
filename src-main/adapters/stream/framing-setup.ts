// What LINE and the port together ask of a framing, and whether its device can do that.
import type { Clock } from '../../../src-shared/base/clock.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { Direction } from '../../../src-shared/frame/record.ts';
import type { DongleSettings, Framing } from '../../line/framings/framing.ts';
import type { AdapterSetup } from '../adapter.ts';
import { type StreamOptions, framingOf } from './options.ts';

export interface FramingSetup {
  framing: Framing;
  clock: Clock;
  echo: boolean;
  direction: Direction | undefined;
  turnaroundMs: number;
  /** The rate of a line that lies beyond the connection. Sending keeps to its pace, so that T1 starts on time. */
  farRateBps: number | undefined;
  /** Where a dongle is to be set up and watched. */
  dongleSettings: DongleSettings | undefined;
}

export function createFramingSetup(options: StreamOptions & { kind: string }, setup: AdapterSetup): FramingSetup {
  const framing = framingOf(options);
  const { dongle } = framing;
  const isSerial = options.kind === 'serial';
  const isCommanded = dongle !== undefined && (isSerial || dongle.takesCommandsOverTcp);
  const { baud, dir: direction, echo = false, turnaround: turnaroundMs = 0 } = options;
  const rateBps = baud ?? setup.rateBps;
  const isMonitor = setup.role === 'monitor';

  const refusal = refusalOf(framing, options, setup, isCommanded ? rateBps : undefined);
  if (refusal) throw new UserError(refusal);
  const dongleSettings = isCommanded ? { rateBps, isMonitor, controlledRts: setup.controlledRts } : undefined;
  const farRateBps = isCommanded ? rateBps : isSerial ? undefined : baud;
  return { framing, clock: setup.clockSource, echo, direction, turnaroundMs, farRateBps, dongleSettings };
}

function refusalOf(
  { dongle, label }: Framing,
  { dir, signals }: StreamOptions,
  { role, encoding }: AdapterSetup,
  commandedRateBps: number | undefined,
): string | undefined {
  const isMonitor = role === 'monitor';
  if (isMonitor && signals) {
    return 'a monitor cannot have signals=true: release 4 of the emulator sends only to a station that answers its RTS';
  }
  if (!dongle) return undefined;
  if (encoding === 'nrzi') return `an ${label} has no NRZI. Set the port and the far end to NRZ, or use a SyncLink`;
  if (isMonitor && dir && !dongle.canTap) {
    return `an ${label} cannot tap a line, because it supplies the clock and cannot follow another. Use an HDLCGW or a SyncLink, or leave out dir= to record a device that is cabled to the dongle alone`;
  }
  const followsClock = isMonitor && dongle.canTap;
  const rates = commandedRateBps === undefined || followsClock ? undefined : dongle.otherRates(commandedRateBps);
  return rates && `an ${label} cannot run at ${commandedRateBps} bit/s. Its rates are ${rates}; choose one with baud=`;
}
