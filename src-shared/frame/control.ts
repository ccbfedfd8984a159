// The control field, in modulo 8 and 128.
import { NO_BYTES, allocateBytes } from '../base/bytes.ts';
import type { Direction, Modulo } from './record.ts';

const SUPERVISORY_TYPES = ['RR', 'RNR', 'REJ', 'SREJ'] as const;
export type SupervisoryType = (typeof SUPERVISORY_TYPES)[number];

export interface UnnumberedRule {
  /** With the P/F bit clear. */
  code: number;
  sentAs: Direction | 'either';
  takesInfo: boolean;
  /** Defined by HDLC for its other modes, and no part of SDLC. */
  hdlcOnly?: true;
}

const unnumbered = {
  UI: { code: 0x03, sentAs: 'either', takesInfo: true },
  SIM: { code: 0x07, sentAs: 'command', takesInfo: false },
  RIM: { code: 0x07, sentAs: 'response', takesInfo: false },
  DM: { code: 0x0f, sentAs: 'response', takesInfo: false },
  SARM: { code: 0x0f, sentAs: 'command', takesInfo: false, hdlcOnly: true },
  UP: { code: 0x23, sentAs: 'command', takesInfo: false },
  DISC: { code: 0x43, sentAs: 'command', takesInfo: false },
  RD: { code: 0x43, sentAs: 'response', takesInfo: false },
  UA: { code: 0x63, sentAs: 'response', takesInfo: false },
  SNRM: { code: 0x83, sentAs: 'command', takesInfo: false },
  FRMR: { code: 0x87, sentAs: 'response', takesInfo: true },
  XID: { code: 0xaf, sentAs: 'either', takesInfo: true },
  CFGR: { code: 0xc7, sentAs: 'either', takesInfo: true },
  SNRME: { code: 0xcf, sentAs: 'command', takesInfo: false },
  TEST: { code: 0xe3, sentAs: 'either', takesInfo: true },
  BCN: { code: 0xef, sentAs: 'response', takesInfo: false },
  SABM: { code: 0x2f, sentAs: 'command', takesInfo: false, hdlcOnly: true },
  SARME: { code: 0x4f, sentAs: 'command', takesInfo: false, hdlcOnly: true },
  SABME: { code: 0x6f, sentAs: 'command', takesInfo: false, hdlcOnly: true },
  RSET: { code: 0x8f, sentAs: 'command', takesInfo: false, hdlcOnly: true },
} satisfies Record<string, UnnumberedRule>;

export type UnnumberedType = keyof typeof unnumbered;
export const UNNUMBERED: Readonly<Record<UnnumberedType, UnnumberedRule>> = unnumbered;
const UNNUMBERED_TYPES = Object.keys(UNNUMBERED) as UnnumberedType[];
const TYPES_OF_CODE = new Map<number, UnnumberedType[]>(UNNUMBERED_TYPES.map((type) => [UNNUMBERED[type].code, []]));
for (const type of UNNUMBERED_TYPES) TYPES_OF_CODE.get(UNNUMBERED[type].code)!.push(type);

export type FrameType = 'I' | SupervisoryType | UnnumberedType | 'UNDEFINED';
export const FRAME_TYPES: readonly FrameType[] = ['I', ...SUPERVISORY_TYPES, ...UNNUMBERED_TYPES, 'UNDEFINED'];

export interface Control {
  readonly format: 'I' | 'S' | 'U';
  readonly type: FrameType;
  readonly pf: boolean;
  readonly ns: number | undefined;
  readonly nr: number | undefined;
  /** In bytes. The information field starts at 1 + size. */
  readonly size: 1 | 2;
  /** The field as a number, its first byte lowest. */
  readonly value: number;
}

export type FrameSpec = { address: number; pf: boolean; info?: Uint8Array } & (
  { type: 'I'; ns: number; nr: number } | { type: SupervisoryType; nr: number } | { type: UnnumberedType }
);

export const PF_BIT = 0x10;

function parseShortControl(value: number, direction: Direction): Control {
  const pf = (value & PF_BIT) !== 0;
  const nr = value >> 5;
  if ((value & 1) === 0) return { format: 'I', type: 'I', pf, ns: (value >> 1) & 7, nr, size: 1, value };
  if ((value & 2) === 0) {
    return { format: 'S', type: SUPERVISORY_TYPES[(value >> 2) & 3]!, pf, ns: undefined, nr, size: 1, value };
  }
  const named = TYPES_OF_CODE.get(value & ~PF_BIT) ?? [];
  const type = named.find((name) => UNNUMBERED[name].sentAs === direction) ?? named[0] ?? 'UNDEFINED';
  return { format: 'U', type, pf, ns: undefined, nr: undefined, size: 1, value };
}

const SHORT_COMMANDS = Array.from({ length: 256 }, (_, value) => parseShortControl(value, 'command'));
const SHORT_RESPONSES = Array.from({ length: 256 }, (_, value) => parseShortControl(value, 'response'));

/**
 * Reads the control field of a frame that starts with its address; undefined if the frame is too short to hold one.
 * The direction names 07, 0F and 43. A code sent the wrong way, such as UA as a command, keeps its name.
 */
export function parseControl(bytes: Uint8Array, modulo: Modulo, direction: Direction): Control | undefined {
  const first = bytes[1];
  if (first === undefined) return undefined;
  const short = (direction === 'command' ? SHORT_COMMANDS : SHORT_RESPONSES)[first]!;
  if (modulo === 8 || short.format === 'U') return short;

  const second = bytes[2];
  if (second === undefined) return undefined;
  const isInformation = short.format === 'I';
  return {
    format: short.format,
    type: isInformation || first < 0x10 ? short.type : 'UNDEFINED',
    pf: (second & 1) !== 0,
    ns: isInformation ? first >> 1 : undefined,
    nr: second >> 1,
    size: 2,
    value: first | (second << 8),
  };
}

export function infoOf(bytes: Uint8Array, control: Control): Uint8Array {
  return bytes.length > 1 + control.size ? bytes.subarray(1 + control.size) : NO_BYTES;
}

function unnumberedRule(type: FrameType): UnnumberedRule | undefined {
  return (UNNUMBERED as Partial<Record<FrameType, UnnumberedRule>>)[type];
}

/** Whether SDLC lets a station send this type in this direction. */
export function isDefined(type: FrameType, direction: Direction): boolean {
  const rule = unnumberedRule(type);
  if (!rule) return type !== 'UNDEFINED';
  return !rule.hdlcOnly && (rule.sentAs === 'either' || rule.sentAs === direction);
}

export function takesInfo(type: FrameType): boolean {
  return type === 'I' || (unnumberedRule(type)?.takesInfo ?? false);
}

/** How many steps forward it is from one sequence number to another. */
export function sequenceDistance(from: number, to: number, modulo: Modulo): number {
  return (to - from) & (modulo - 1);
}

function controlBytes(spec: FrameSpec, modulo: Modulo): number[] {
  if (!('nr' in spec)) return [UNNUMBERED[spec.type].code | (spec.pf ? PF_BIT : 0)];
  const low = spec.type === 'I' ? spec.ns << 1 : (SUPERVISORY_TYPES.indexOf(spec.type) << 2) | 1;
  return modulo === 8 ? [(spec.nr << 5) | (spec.pf ? PF_BIT : 0) | low] : [low, (spec.nr << 1) | (spec.pf ? 1 : 0)];
}

/** Address, control and information. The frame need not be legal, so that a tester can build wrong ones. */
export function encodeFrame(spec: FrameSpec, modulo: Modulo = 8): Uint8Array {
  const control = controlBytes(spec, modulo);
  const bytes = allocateBytes(1 + control.length + (spec.info?.length ?? 0));
  bytes[0] = spec.address;
  bytes.set(control, 1);
  if (spec.info) bytes.set(spec.info, 1 + control.length);
  return bytes;
}
