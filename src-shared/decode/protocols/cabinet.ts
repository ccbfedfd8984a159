// Traffic cabinet buses: NEMA TS 2 port 1 and the ATC serial bus. They borrow SDLC's framing and nothing else:
// the control byte is always 83, the next byte is a frame type, and a response has its command's type plus 128.
import { ALL_STATIONS_ADDRESS } from '../../frame/record.ts';
import type { Profile } from '../analyzed-frame.ts';
import type { Dissection } from '../dissection.ts';
import type { Field, ValueNames } from '../field.ts';
import { dissectData } from './data.ts';

export type CabinetBus = 'ts2' | 'atc';
const CABINET_CONTROL = 0x83;
export const CABINET_RESPONSE_BIT = 0x80;
/** TS 2 has the frame types below this one, and the ATC bus those from it. */
const FIRST_ATC_TYPE = 44;
const LAST_ATC_TYPE = 83;
const LAST_DEVICE_ADDRESS = 31;

function numbered(first: number, count: number, name: (ordinal: number) => string): ValueNames {
  return Object.fromEntries(Array.from({ length: count }, (_, i) => [first + i, name(i + 1)]));
}

const BUSES: Record<CabinetBus, { title: string; commands: ValueNames; devices: ValueNames }> = {
  ts2: {
    title: 'NEMA TS 2',
    commands: {
      0: 'load switch drivers',
      1: 'MMU inputs and status',
      3: 'MMU programming',
      9: 'date and time',
      ...numbered(10, 4, (unit) => `TF BIU ${unit} outputs and inputs`),
      18: 'transfer outputs',
      ...numbered(20, 4, (unit) => `detector BIU ${unit} call data`),
      ...numbered(24, 4, (unit) => `detector BIU ${unit} reset and diagnostics`),
    },
    devices: {
      ...numbered(0, 8, (unit) => `TF BIU ${unit}`),
      ...numbered(8, 8, (unit) => `detector BIU ${unit}`),
      16: 'MMU',
      255: 'all devices',
    },
  },
  atc: {
    title: 'ATC cabinet',
    commands: {
      49: 'module status',
      51: 'configure inputs',
      52: 'raw inputs',
      53: 'filtered inputs',
      54: 'input transitions',
      55: 'set outputs',
      60: 'module identity',
      61: 'switch packs with CMU status',
      62: 'failed state',
      66: 'time and date',
      67: 'switch packs with short status',
    },
    devices: {
      1: '14-pack output SIU',
      3: '14-pack output SIU',
      ...numbered(4, 4, () => '6-pack output SIU'),
      ...numbered(9, 5, (unit) => `input SIU ${unit}`),
      15: 'CMU',
      20: '2070 field I/O module',
      255: 'all devices',
    },
  },
};

const TYPE: Field = { name: 'cabinet.type', label: 'Frame type', type: 'number' };
const NAME: Field = { name: 'cabinet.name', label: 'Meaning', type: 'text' };
const DEVICE: Field = { name: 'cabinet.device', label: 'Device', type: 'text' };

export const CABINET_FIELDS = [TYPE, NAME, DEVICE];

export function isCabinetBus(profile: Profile): profile is CabinetBus {
  return profile === 'ts2' || profile === 'atc';
}

export function hasCabinetShape(bytes: Uint8Array): boolean {
  return bytes.length >= 3 && bytes[1] === CABINET_CONTROL;
}

/** The bus that a frame with the cabinet's shape would fit, by its address and its type. */
export function cabinetBusOf(bytes: Uint8Array): CabinetBus | undefined {
  const type = bytes[2]! & ~CABINET_RESPONSE_BIT;
  if ((bytes[0]! > LAST_DEVICE_ADDRESS && bytes[0] !== ALL_STATIONS_ADDRESS) || type > LAST_ATC_TYPE) return undefined;
  return type < FIRST_ATC_TYPE ? 'ts2' : 'atc';
}

/** The meaning of a command's or a response's type, if the bus defines it. */
function cabinetFrameName(bus: CabinetBus, type: number): string | undefined {
  return BUSES[bus].commands[type & ~CABINET_RESPONSE_BIT];
}

function cabinetDevice(bus: CabinetBus, address: number): string | undefined {
  return BUSES[bus].devices[address];
}

export function expectsCabinetResponse(bytes: Uint8Array): boolean {
  return bytes[0] !== ALL_STATIONS_ADDRESS && (bytes[2]! & CABINET_RESPONSE_BIT) === 0;
}

/** `NEMA TS 2 type 1 (MMU inputs and status)`. */
export function describeCabinetCommand(bus: CabinetBus, type: number): string {
  const name = cabinetFrameName(bus, type);
  return `${BUSES[bus].title} type ${type}${name ? ` (${name})` : ''}`;
}

/** For a frame that has the cabinet's shape. */
export function dissectCabinet(out: Dissection, bus: CabinetBus): string {
  const type = out.bytes[2]!;
  const name = cabinetFrameName(bus, type);
  const device = cabinetDevice(bus, out.bytes[0]!);
  out.section?.(BUSES[bus].title, 2, 3);
  out.field?.(TYPE, type, 2, 3);
  if (name) out.field?.(NAME, name, 2, 3);
  if (device) out.field?.(DEVICE, device, 0, 1);
  dissectData(out, 3);
  const role = type & CABINET_RESPONSE_BIT ? 'response' : 'command';
  return `${BUSES[bus].title} type ${type}, ${role}${name ? `: ${name}` : ''}`;
}
