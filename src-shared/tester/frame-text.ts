// A frame as a person types it: `SNRM C1 P`, `I C1 ns=3 nr=0 E'HELLO' bad-fcs` or `C1 93`. It need not be legal.
import { concatBytes } from '../base/bytes.ts';
import { counted, nearestName } from '../base/text.ts';
import { UserError } from '../base/user-error.ts';
import type { MuxConfig } from '../config/model.ts';
import { FRAME_TYPES, type FrameSpec, type FrameType, UNNUMBERED, encodeFrame } from '../frame/control.ts';
import { FCS_SIZE, computeFcs } from '../frame/fcs.ts';
import { MAX_FRAME_BYTES, type Modulo } from '../frame/record.ts';
import { type Word, bytesOf, cited, splitWords } from './words.ts';

export interface ComposedFrame {
  /** Address, control and information. */
  bytes: Uint8Array;
  /** Sent in place of the right FCS, its low byte first. */
  fcs?: number;
  abort?: boolean;
  /** What a named frame's control field was built for. */
  modulo?: Modulo;
}

type NamedType = Exclude<FrameType, 'UNDEFINED'>;
export const TYPE_NAMES = FRAME_TYPES.filter((type) => type !== 'UNDEFINED');
const SETTING = /^(?:(ns|nr|modulo|fcs)=(.*)|(p|f|bad-fcs|abort))$/i;
const HEX_LIKE = /^(?:0x)?[\da-f:-]+$/i;

const LEAST_ANSWER_WAIT_MS = 1000;

type Settings = Map<string, string>;

/** How long to listen after a frame sent by hand: the longest T1 of the port's stations. */
export function answerWaitMs({ terminals }: MuxConfig, name: string): number {
  return Math.max(
    LEAST_ANSWER_WAIT_MS,
    ...terminals.flatMap(({ port, station }) => (port === name ? station.t1Ms : [])),
  );
}

/** `moduloOf` gives the modulus of a station, for a frame that does not say. Throws a UserError. */
export function parseFrameText(text: string, moduloOf: (address: number) => Modulo = () => 8): ComposedFrame {
  const words = splitWords(text).filter((word) => word.form || word.text !== ',');
  const type = TYPE_NAMES.find((name) => !words[0]?.form && name === words[0]?.text.toUpperCase());
  const settings: Settings = new Map();
  const data = words.slice(type ? 1 : 0).filter((word) => !takeSetting(word, settings));
  const frame = type ? namedFrame(type, data, settings, moduloOf) : hexFrame(data, settings);
  if (frame.bytes.length > MAX_FRAME_BYTES - FCS_SIZE) {
    throw new UserError(`a frame has at most ${counted(MAX_FRAME_BYTES - FCS_SIZE, 'byte')}`);
  }
  return { ...frame, ...endingOf(frame.bytes, settings) };
}

function takeSetting({ text, form }: Word, settings: Settings): boolean {
  const match = form ? null : SETTING.exec(text);
  if (!match) return false;
  const name = (match[1] ?? match[3]!).toLowerCase();
  if (settings.has(name)) throw new UserError(`${name} is given twice`);
  settings.set(name, match[2] ?? '');
  return true;
}

function dataBytes(words: readonly Word[], names: readonly string[]): Uint8Array {
  const stray = words.find(({ text, form }) => !form && !HEX_LIKE.test(text));
  if (!stray) return concatBytes(words.map(bytesOf));
  const guess = nearestName(stray.text, names);
  const advice = guess ? `Did you mean ${guess}?` : 'Text goes in quotes';
  throw new UserError(`${cited(stray.text)} is neither hex nor a word that a frame takes here. ${advice}`);
}

function hexFrame(words: readonly Word[], settings: Settings): ComposedFrame {
  const bytes = dataBytes(words, [...TYPE_NAMES, 'bad-fcs', 'abort']);
  if (bytes.length === 0) throw new UserError('give a frame, such as SNRM C1 P or C1 93');
  const misplaced = ['p', 'f', 'ns', 'nr', 'modulo'].find((name) => settings.has(name));
  if (misplaced) throw new UserError(`${misplaced} goes with a named frame; in hex, the control byte says it`);
  return { bytes };
}

function namedFrame(
  type: NamedType,
  [first, ...rest]: readonly Word[],
  settings: Settings,
  moduloOf: (address: number) => Modulo,
): ComposedFrame {
  const digits = first && !first.form && /^(?:0x)?([\da-f]{1,2})h?$/i.exec(first.text)?.[1];
  if (!digits) throw new UserError(`${type} needs an address after it, one byte in hex, as in ${type} C1`);
  const address = parseInt(digits, 16);
  const written = settings.get('modulo');
  if (written !== undefined && written !== '8' && written !== '128') throw new UserError('modulo is 8 or 128');
  const modulo = written ? (Number(written) as Modulo) : moduloOf(address);

  const counts: Record<string, number> = {};
  for (const name of ['ns', 'nr']) {
    const applies = name === 'ns' ? type === 'I' : !(type in UNNUMBERED);
    const value = settings.get(name);
    if (applies) counts[name] = sequenceNumber(name, value ?? '0', modulo);
    else if (value !== undefined) throw new UserError(`${type} has no ${name}`);
  }
  const info = dataBytes(rest, ['ns=0', 'nr=0', 'modulo=128', 'bad-fcs', 'abort']);
  const spec = { type, address, pf: settings.has('p') || settings.has('f'), info, ...counts } as FrameSpec;
  return { bytes: encodeFrame(spec, modulo), modulo };
}

function sequenceNumber(name: string, text: string, modulo: Modulo): number {
  if (/^\d+$/.test(text) && Number(text) < modulo) return Number(text);
  throw new UserError(`${name} must be 0 to ${modulo - 1} in modulo ${modulo}, not ${cited(text)}`);
}

function endingOf(bytes: Uint8Array, settings: Settings): Pick<ComposedFrame, 'fcs' | 'abort'> {
  if (['fcs', 'bad-fcs', 'abort'].filter((name) => settings.has(name)).length > 1) {
    throw new UserError('give only one of fcs=, bad-fcs and abort');
  }
  if (settings.has('abort')) return { abort: true };
  const right = computeFcs(bytes);
  if (settings.has('bad-fcs')) return { fcs: right ^ 0xffff };
  const text = settings.get('fcs');
  if (text === undefined) return {};
  const given = bytesOf({ text });
  if (given.length !== FCS_SIZE) throw new UserError('fcs is two bytes in the order they are sent, as in fcs=277A');
  const fcs = given[0]! | (given[1]! << 8);
  // The right one is left to the adapter, since some can send no other.
  return fcs === right ? {} : { fcs };
}
