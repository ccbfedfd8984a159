// The time on a line of a log.

/** `dated` counts from 1970, `clock` from some midnight, and `elapsed` from wherever the log does. */
export type Stamp =
  | { kind: 'dated' | 'elapsed' | 'clock'; us: number; hasZone?: boolean }
  /** 03/02/2026 and the like, whose order the line may not show. */
  | { kind: 'local'; us: number; date: [number, number, number] };

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const MONTH = `(?:${MONTHS.join('|')})[a-z]{0,6}`;
const DATE = new RegExp(
  String.raw`(?<![\w:./-])(?:(?:(?<y>(?:19|20)\d\d)(?<s>[-/.])(?<m>\d\d?)\k<s>(?<d>\d\d?)|(?<a>\d\d?)(?<t>[-/.])(?<b>\d\d?)\k<t>(?<year>(?:19|20)\d\d)|\d\d?/\d\d?(?:/\d\d)?)(?:T(?=\d)|(?![\w/-]))` +
    String.raw`|(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? )?(?<named>${MONTH} {1,2}\d\d?|\d\d?[ /-]${MONTH})(?:,?[ /-](?<namedYear>(?:19|20)\d\d))?(?![\w]))`,
  'i',
);
const CLOCK =
  /(?<![\w:.])([01]?\d|2[0-3]):([0-5]\d):([0-5]\d)(?:[.,](\d{1,9})|:(\d{3,6}))?(?: ?([ap])\.?m\b\.?)?(Z| ?UTC| ?GMT| ?[+-][01]\d:?[0-5]\d\b)?(?![\w]|:\w)/i;
const MINUTES = /(?<![\w:.])(\d{1,3}):([0-5]\d\.\d{1,9})(?![\w.])/;
const SECONDS =
  /(?<![\w.,:])(-?\d{1,13}(?:\.\d{1,12}(?:[eE]-\d\d?)?|,\d{3,9}(?=[;\s])))(?: ?(ms|[uµ]s|s)\b(?![->]))?(?![\w]|\.\w)/;
const WITH_UNIT = /^[\s[(+]*(?:t=)?(\d{1,15}) ?(ms|[uµ]s|s)\b(?![->])/;
const MILLISECONDS_SINCE_1970 = /^[\s[(]*([12]\d{12})\b/;
const US_PER: Record<string, number> = { s: 1e6, ms: 1e3, us: 1, µs: 1 };
const DAY_US = 86_400e6;

/** The line with its date and time blanked out, so that they are not taken for bytes. */
export function takeStamp(line: string): { stamp?: Stamp; rest: string } {
  let rest = line;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    const match = pattern.exec(rest);
    if (match) rest = `${rest.slice(0, match.index)}\t${rest.slice(match.index + match[0].length)}`;
    return match;
  };
  const date = take(DATE)?.groups;
  const clock = take(CLOCK);
  if (clock) {
    const year = date?.named && !date.namedYear ? take(/(?<=\t )(?:19|20)\d\d\b/)?.[0] : date?.namedYear;
    return { stamp: clockStamp(clock, date, year), rest };
  }
  const milliseconds = take(MILLISECONDS_SINCE_1970);
  if (milliseconds) return { stamp: { kind: 'elapsed', us: Number(milliseconds[1]) * 1000 }, rest };
  const minutes = take(MINUTES);
  if (minutes) return { stamp: { kind: 'elapsed', us: (Number(minutes[1]) * 60 + Number(minutes[2])) * 1e6 }, rest };
  // Further along a line, a number is more likely a duration or a version than its time.
  const isEarly = !/[a-z]{3,}\s+[a-z]{3,}/i.test(rest.slice(0, SECONDS.exec(rest)?.index ?? 0));
  const seconds = take(WITH_UNIT) ?? take(SECONDS);
  if (!seconds || !isEarly) return { rest };
  const us = Number(seconds[1]!.replace(',', '.')) * (US_PER[seconds[2] ?? 's'] ?? 1);
  return { stamp: { kind: 'elapsed', us }, rest };
}

function clockStamp(clock: RegExpExecArray, date: Partial<Record<string, string>> = {}, year?: string): Stamp {
  const [, hours, minutes, seconds, fraction, colonFraction, half, zone] = clock;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  const second = hour * 3600 + Number(minutes) * 60 + Number(seconds) - zoneSeconds(zone);
  const us = second * 1e6 + Math.round(Number(`0.${fraction ?? colonFraction ?? 0}`) * 1e6);
  const hasZone = zone !== undefined;
  if (date.y) return { kind: 'dated', us: midnightUs(Number(date.y), Number(date.m), Number(date.d)) + us, hasZone };
  if (date.year) {
    const [a, b] = [Number(date.a), Number(date.b)];
    // With dots, the day always comes first.
    if (date.t !== '.') return { kind: 'local', us, date: [a, b, Number(date.year)] };
    return { kind: 'dated', us: midnightUs(Number(date.year), b, a) + us, hasZone };
  }
  if (!date.named || !year) return { kind: 'clock', us };
  const month = MONTHS.findIndex((name) => date.named!.toLowerCase().includes(name)) + 1;
  return { kind: 'dated', us: midnightUs(Number(year), month, Number(/\d+/.exec(date.named)![0])) + us, hasZone };
}

function zoneSeconds(zone = ''): number {
  const [, sign, hours, minutes] = /([+-])(\d\d):?(\d\d)/.exec(zone) ?? [];
  return sign ? Number(`${sign}1`) * (Number(hours) * 3600 + Number(minutes) * 60) : 0;
}

const midnightUs = (year: number, month: number, day: number): number => Date.UTC(year, month - 1, day) * 1000;

/** Puts the stamps of a log's frames on one scale, which the first of them chooses. */
export class Timeline {
  private first: Stamp | undefined;
  private dayComesFirst: boolean | undefined;
  private lastUs = 0;

  constructor(private readonly guessed: (what: string) => void) {}

  /** A frame without a stamp has the time of the one before. */
  timeUs(stamp: Stamp | undefined): number {
    if (!stamp) return this.lastUs;
    const first = (this.first ??= this.begin(stamp));
    if (first.kind === 'elapsed' || stamp.kind === 'elapsed') {
      if (first.kind === stamp.kind && Number.isSafeInteger(Math.round(stamp.us))) this.lastUs = Math.round(stamp.us);
    } else if (stamp.kind === 'dated' && first.kind === 'dated') {
      this.lastUs = stamp.us;
    } else if (stamp.kind === 'local' && this.dayComesFirst !== undefined) {
      const [a, b, year] = stamp.date;
      this.lastUs = (this.dayComesFirst ? midnightUs(year, b, a) : midnightUs(year, a, b)) + stamp.us;
    } else {
      // Only the time of day is known. Midnight has passed when that goes far back.
      const us = stamp.us - (first.kind === 'dated' || this.dayComesFirst !== undefined ? 0 : first.us);
      this.lastUs = us + Math.ceil((this.lastUs - us) / DAY_US - 0.1) * DAY_US;
    }
    return this.lastUs;
  }

  private begin(stamp: Stamp): Stamp {
    if (stamp.kind === 'local') {
      const [a, b] = stamp.date;
      if (a > 12 || b > 12) this.dayComesFirst = a > 12;
      else
        this.guessed(`the date ${stamp.date.join('/')} does not show its order, so times count from the first frame`);
    }
    if ((stamp.kind === 'dated' && !stamp.hasZone) || this.dayComesFirst !== undefined) {
      this.guessed('its times are taken as UTC');
    }
    return stamp;
  }
}
