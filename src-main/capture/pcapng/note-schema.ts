// Checked without zod, which takes longer to load than a small capture takes to read.
import { SIGNAL_NAMES } from '../../../src-shared/frame/record.ts';
import type { Note } from '../contract.ts';

/** Returns what it keeps of a value, and throws if the value does not fit. */
type Rule = (value: unknown) => unknown;

function where(fits: (value: unknown) => boolean): Rule {
  return (value) => {
    if (!fits(value)) throw new TypeError('not a note');
    return value;
  };
}

const oneOf = (...choices: unknown[]): Rule => where((value) => choices.includes(value));
const text = where((value) => typeof value === 'string');
const flag = oneOf(true, false);
const count = where((value) => Number.isFinite(value) && (value as number) >= 0);
const address = where((value) => typeof value === 'number' && value === (value & 0xff));
const anyObject = where((value) => typeof value === 'object' && value !== null && !Array.isArray(value));

function optional(rule: Rule): Rule {
  return (value) => (value === undefined ? undefined : rule(value));
}

function listOf(rule: Rule): Rule {
  return (value) => (where(Array.isArray)(value) as unknown[]).map(rule);
}

/** Keys that have no rule are dropped. */
function object(rules: Record<string, Rule>): Rule {
  return (value) => {
    const given = anyObject(value) as Record<string, unknown>;
    const entries = Object.entries(rules).map(([key, rule]) => [key, rule(given[key])] as const);
    return Object.fromEntries(entries.filter(([, kept]) => kept !== undefined));
  };
}

const place = { timeUs: where(Number.isFinite), port: text };
const event = (rules: Record<string, Rule> = {}): Rule => object({ kind: text, ...place, event: text, ...rules });
const station = object({
  address,
  modulo: oneOf(8, 128),
  window: count,
  role: optional(oneOf('primary', 'secondary')),
});

const PORT = object({
  kind: oneOf('port'),
  ...place,
  description: optional(text),
  rateBps: optional(count),
  startStop: optional(flag),
  stations: optional(listOf(station)),
});

const EVENTS = new Map([
  ['signals', event({ signals: object(Object.fromEntries(SIGNAL_NAMES.map((name) => [name, optional(flag)]))) })],
  ['frames-lost', event({ count, cause: text })],
  ['frames-discarded', event({ count, cause: oneOf('bad-fcs', 'aborted', 'short-or-aborted') })],
  ['line-down', event({ cause: text })],
  ['line-up', event()],
]);

/** The port record or event that some JSON holds, if it holds one. */
export function parseNote(json: string): Note | undefined {
  try {
    const value = JSON.parse(json) as Note;
    return (value.kind === 'event' ? EVENTS.get(value.event) : PORT)?.(value) as Note | undefined;
  } catch {
    return undefined;
  }
}
