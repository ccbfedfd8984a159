// The channels of a logic analyzer's file, and what the user and the notes call them.
import { counted } from '../../../../src-shared/base/text.ts';
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { EdgeLog } from '../../../line/clock/edges.ts';
import type { Trial } from '../../../line/clock/survey.ts';
import { describeCoding } from '../../../line/coding-trial.ts';

export const MAX_CHANNELS = 256;
const USUAL_RATES_BPS = [
  300, 600, 1200, 2400, 4800, 7200, 9600, 14_400, 19_200, 38_400, 48_000, 56_000, 57_600, 62_500, 64_000, 115_200,
  128_000, 153_600, 256_000, 375_000, 614_400, 1_544_000, 2_048_000,
];
/** Nearer than the rate of a short recording can be measured. */
const SAME_RATE_ERROR = 0.003;
const MOST_LISTED = 16;

export class Channel extends EdgeLog {
  /** Undefined until the file has given it one. */
  level: number | undefined;

  constructor(readonly name: string) {
    super();
  }
}

export const nameOf = (log: EdgeLog): string => (log as Channel).name;

/** `channel D0`, `Channel 0`. */
export const titleOf = (log: EdgeLog): string => (/^ch/i.test(nameOf(log)) ? '' : 'channel ') + nameOf(log);

export function listed(items: readonly string[]): string {
  return items.slice(0, MOST_LISTED).join(', ') + (items.length > MOST_LISTED ? ', …' : '');
}

/** By its name, by the number that its name ends in, or by its place from 0. */
export function findChannel(channels: readonly Channel[], wanted: string, option: string): Channel {
  const plain = (name: string): string => name.toLowerCase().replace(/^.*[/\\]|\.bin$|\s/g, '');
  const number = /^(?:d|ch|channel|digital_)?(\d+)$/.exec(plain(wanted))?.[1];
  const found =
    channels.find(({ name }) => name === wanted) ??
    channels.find(({ name }) => plain(name) === plain(wanted)) ??
    channels.find(({ name }) => number !== undefined && /\d+$/.exec(name)?.[0] === number) ??
    (channels.some(({ name }) => /\d$/.test(name)) ? undefined : channels[Number(number)]);
  if (found) return found;
  throw new UserError(`has no channel ${wanted} for ${option}. It has ${listed(channels.map(nameOf))}.`);
}

export function describeActivity(channels: readonly Channel[]): string {
  const active = channels.filter(({ end }) => end > 0);
  if (active.length === 0) return 'No channel changes its level';
  return `These channels change: ${listed(active.map(({ name, end }) => `${name} (${counted(end, 'edge')})`))}`;
}

export function rateOf(bitSeconds: number): number {
  const rateBps = 1 / bitSeconds;
  return (
    USUAL_RATES_BPS.find((usual) => Math.abs(rateBps / usual - 1) < SAME_RATE_ERROR) ?? Number(rateBps.toPrecision(4))
  );
}

export function describeTrial({ data, timing, coding }: Trial): string {
  const rate = `${rateOf(timing.bitSeconds).toLocaleString('en-US')} bit/s`;
  const clock = timing.clock
    ? `on the ${timing.sampleLevel ? 'rising' : 'falling'} edges of ${titleOf(timing.clock)}`
    : 'with the clock recovered from the data';
  return `${titleOf(data)} is ${describeCoding(coding)} at ${rate} ${clock}`;
}
