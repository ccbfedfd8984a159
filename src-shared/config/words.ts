// HP packs a station's settings into three words. One table describes them for readers, writers and forms.
import { hexNumber } from '../base/hex.ts';
import { type StationSettings, type TerminalWords, stationSettings } from './model.ts';

export interface WordField {
  name: Exclude<keyof StationSettings, 'modulo' | 'rej' | 'xid'>;
  label: string;
  word: keyof TerminalWords;
  /** The highest bit and the lowest. */
  bits: readonly [number, number];
  /** The setting that each value of the bits stands for. */
  values: readonly (number | boolean | StationSettings['role'])[];
  unit?: 'ms' | 'bytes';
  /** HP's name for an option bit. */
  mnemonic?: string;
  /** The only role that it has an effect on. */
  role?: StationSettings['role'];
}

type FieldValue = WordField['values'][number];
type FieldNotes = Pick<WordField, 'unit' | 'role'>;

function quantity(
  name: WordField['name'],
  label: string,
  [word, ...bits]: [WordField['word'], number, number],
  valueOf: (bits: number) => number,
  notes: FieldNotes = {},
): WordField {
  const values = Array.from({ length: 2 << (bits[0] - bits[1]) }, (_, code) => valueOf(code));
  return { name, label, word, bits, values, ...notes };
}

function option(name: WordField['name'], label: string, mnemonic: string, bit: number, notes?: FieldNotes): WordField {
  return { name, label, word: 'option', bits: [bit, bit], values: [false, true], mnemonic, ...notes };
}

/** The top bit, T1R, chooses the unit. */
const t1Ms = (bits: number): number => (bits & 31) * (bits & 32 ? 1000 : 100) || 1000;

const PRIMARY = { role: 'primary' } as const;

export const WORD_FIELDS: readonly WordField[] = [
  quantity('address', 'Address', ['poll', 7, 0], (bits) => bits),
  quantity('loopPacingMs', 'Loop pacing', ['poll', 10, 8], (bits) => 100 + 50 * bits, { unit: 'ms', ...PRIMARY }),
  quantity('t1Ms', 'T1', ['select', 15, 10], t1Ms, { unit: 'ms', ...PRIMARY }),
  quantity('pollTimeoutMs', 'Poll timeout', ['select', 15, 10], (bits) => 1000 * (bits || 1), {
    unit: 'ms',
    role: 'secondary',
  }),
  quantity('maxInfoBytes', 'Longest field received', ['select', 9, 7], (bits) => 1024 * (bits + 1), { unit: 'bytes' }),
  quantity('window', 'Window', ['select', 6, 4], (bits) => bits || 1),
  quantity('n2', 'Retries (N2)', ['select', 3, 0], (bits) => bits || 7),
  { ...option('role', 'Role', 'SEC', 0), values: ['primary', 'secondary'] },
  option('twoWaySimultaneous', 'Two-way simultaneous', 'TWS', 1, PRIMARY),
  option('remotePowerControl', 'Remote power control', 'RPC', 2, PRIMARY),
  option('halfDuplex', 'Half duplex', 'HDX', 3, PRIMARY),
  option('controlledRts', 'RTS only while sending', 'RTS', 4),
  option('broadcast', 'Broadcast', 'BCT', 5),
  option('loop', 'Loop mode', 'SLM', 6),
  option('noSlowPoll', 'No slow poll', 'NSP', 7, PRIMARY),
];

/** Each device type's option word. */
export const DEVICE_TYPES = {
  'HDLCNRM.P': 0x00,
  'HDLCNRM.PT': 0x02,
  'HDLCNRM.S': 0x11,
  'HDLCNRM.PBT': 0x22,
  'HDLCNRM.SB': 0x31,
  'HDLCNRM.PL': 0x48,
} as const;

export type DeviceType = keyof typeof DEVICE_TYPES;
export const DEVICE_TYPE_NAMES = Object.keys(DEVICE_TYPES) as DeviceType[];

/** The poll word's other bits are zero. */
export const HIGHEST_POLL_WORD = 0x7ff;

/** The type that describes a station best. Its option word may still differ from the station's. */
export function deviceTypeOf(station: StationSettings): DeviceType {
  if (station.role === 'secondary') return station.broadcast ? 'HDLCNRM.SB' : 'HDLCNRM.S';
  if (station.broadcast) return 'HDLCNRM.PBT';
  if (station.loop) return 'HDLCNRM.PL';
  return station.twoWaySimultaneous ? 'HDLCNRM.PT' : 'HDLCNRM.P';
}

/** The fields that the words hold for a role: the select word's timer is T1 or the poll timeout, never both. */
export function storedFields(role: StationSettings['role']): WordField[] {
  return WORD_FIELDS.filter((field) => field.word !== 'select' || (field.role ?? role) === role);
}

export function readField(words: TerminalWords, field: WordField): FieldValue {
  return field.values[(words[field.word] >> field.bits[1]) & (field.values.length - 1)]!;
}

/** Changes one field and no other bit. A number that the field cannot hold becomes the next above, or its highest. */
export function writeField(words: TerminalWords, field: WordField, value: FieldValue): TerminalWords {
  const held = typeof value === 'number' ? nearestHeld(field, value) : value;
  // Zero stands for a default, so a later code for the same value says it more plainly.
  const code = Math.max(0, field.values.indexOf(held, 1));
  const mask = (field.values.length - 1) << field.bits[1];
  return { ...words, [field.word]: (words[field.word] & ~mask) | (code << field.bits[1]) };
}

function nearestHeld(field: WordField, value: number): number {
  const ascending = field.values.map(Number).sort((a, b) => a - b);
  return ascending.find((held) => held >= value) ?? ascending.at(-1)!;
}

/** Modulo, REJ and XID are not in the words, and get their defaults. */
export function stationFromWords(words: TerminalWords): StationSettings {
  const role = words.option & 1 ? 'secondary' : 'primary';
  const settings = storedFields(role).map((field) => [field.name, readField(words, field)] as const);
  return stationSettings(role, 0, Object.fromEntries(settings));
}

export function wordsFromStation(station: StationSettings): TerminalWords {
  const empty: TerminalWords = { poll: 0, select: 0, option: 0 };
  return storedFields(station.role).reduce((words, field) => writeField(words, field, station[field.name]), empty);
}

/** `4024H`, or `02H` for the option word. */
export function formatWord(words: TerminalWords, word: keyof TerminalWords): string {
  return `${hexNumber(words[word], word === 'option' ? 2 : 4)}H`;
}
