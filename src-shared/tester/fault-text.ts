// A fault as a person types it: `drop every=5`, `bad-fcs rate=0.01 seed=7`, `delay ms=300 once if type == "I"`.
import { nearestName } from '../base/text.ts';
import { UserError } from '../base/user-error.ts';
import { compileFilter } from '../decode/filter/compile.ts';
import { FAULT_KINDS, type Fault } from '../frame/faults.ts';
import { cited } from './words.ts';

const NUMBERS = {
  bits: 'bits',
  ber: 'bitErrorRate',
  ms: 'durationMs',
  every: 'every',
  rate: 'rate',
  seed: 'seed',
  count: 'count',
} as const satisfies Record<string, keyof Fault>;

const NUMBER_NAMES = Object.keys(NUMBERS) as (keyof typeof NUMBERS)[];

function refuse(what: string, word: string, names: readonly string[]): never {
  const guess = nearestName(word, names);
  throw new UserError(`${cited(word)} is not ${what}. ${guess ? `Did you mean ${guess}?` : `Use ${names.join(', ')}`}`);
}

/** Throws a UserError. The ranges, and what the adapter can do, are checked when the fault is injected. */
export function parseFault(text: string): Fault {
  const [head = '', filter] = text.split(/(?:^|\s)if\b(.*)/is);
  const [name = '', ...words] = head.toLowerCase().match(/[^\s,]+/g) ?? [];
  const kind = FAULT_KINDS.find((known) => known === name) ?? refuse('a fault', name, FAULT_KINDS);
  const fault: Fault = { kind };
  for (const word of words) {
    const setting = settingOf(word);
    if (Object.keys(setting).some((key) => key in fault)) throw new UserError(`${cited(word)} repeats a setting`);
    Object.assign(fault, setting);
  }
  if (filter === undefined) return fault;
  if (filter.trim() === '') throw new UserError('a filter must follow if, as in if type == "I"');
  compileFilter(filter.trim());
  return { ...fault, filter: filter.trim() };
}

function settingOf(word: string): Partial<Fault> {
  if (word === 'once') return { count: 1 };
  if (word === 'received') return { received: true };
  const [name = '', value = ''] = word.split(/=(.*)/);
  const known = NUMBER_NAMES.find((number) => number === name);
  if (!known) refuse('a setting of a fault', name, ['once', 'received', ...NUMBER_NAMES, 'if']);
  const match = /^((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(%?)$/.exec(value);
  if (!match) throw new UserError(`${name} needs a number, written without blanks as ${name}=N`);
  return { [NUMBERS[known]]: Number(match[1]) / (match[2] ? 100 : 1) };
}

/** The text that `parseFault` reads back. */
export function formatFault(fault: Fault): string {
  const numbers = NUMBER_NAMES.flatMap((name) => {
    const value = fault[NUMBERS[name]];
    if (value === undefined) return [];
    return name === 'count' && value === 1 ? 'once' : `${name}=${value}`;
  });
  const filter = fault.filter === undefined ? [] : ['if', fault.filter];
  return [fault.kind, ...(fault.received ? ['received'] : []), ...numbers, ...filter].join(' ');
}
