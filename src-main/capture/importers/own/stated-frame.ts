// A frame from the named values that our own text, CSV and JSON Lines hold.
import { concatBytes } from '../../../../src-shared/base/bytes.ts';
import { UserError } from '../../../../src-shared/base/user-error.ts';
import type { FrameRecord } from '../../../../src-shared/frame/record.ts';
import { MAX_PACKET_BYTES } from '../../link-types.ts';
import { type ImportOptions, ONLY_PORT, type ReportingSink } from '../importer.ts';
import { DamagedLine } from '../text-lines.ts';

/** Of all three formats. */
const NEWEST_VERSION = 1;

/** By the keys of `decode --json`. A spreadsheet gives every value as text. */
export type Stated = Partial<Record<string, unknown>>;

export function checkVersion(version: unknown): void {
  if (!(Number(version) > NEWEST_VERSION)) return;
  throw new UserError(
    `was written by a newer zscope, in format ${Number(version)}. This one reads up to ${NEWEST_VERSION}: update it.`,
  );
}

function wrong(stated: Stated, key: string, expected: string): DamagedLine {
  const value = stated[key];
  const shown =
    value === undefined ? 'missing' : typeof value === 'object' ? 'nested' : JSON.stringify(value).slice(0, 40);
  return new DamagedLine(`${key} is ${shown}, and must be ${expected}`);
}

function textOf(stated: Stated, key: string): string | undefined {
  const value = stated[key] ?? undefined;
  if (value === undefined || typeof value === 'string') return value;
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  throw wrong(stated, key, 'text');
}

function integerOf(stated: Stated, key: string, highest: number): number | undefined {
  const text = textOf(stated, key);
  if (text === undefined) return undefined;
  const value = Number(text.trim().replace(/[.,]0{1,2}$/, '') || NaN);
  if (Number.isInteger(value) && value >= 0 && value <= highest) return value;
  throw wrong(stated, key, `a whole number up to ${highest}`);
}

function choiceOf<T extends string>(stated: Stated, key: string, choices: readonly T[]): T | undefined {
  const text = textOf(stated, key)?.trim().toLowerCase();
  if (text === undefined || choices.includes(text as T)) return text as T | undefined;
  throw wrong(stated, key, choices.join(' or '));
}

function hexOf(stated: Stated, key: string): Uint8Array | undefined {
  const digits = textOf(stated, key)?.replace(/\s/g, '');
  if (digits === undefined) return undefined;
  if (digits.length % 2 !== 0 || /[^0-9a-f]/i.test(digits) || digits.length > 2 * MAX_PACKET_BYTES) {
    throw wrong(stated, key, 'two hex digits for each byte');
  }
  return new Uint8Array(Buffer.from(digits, 'hex'));
}

function bytesOf(stated: Stated): Uint8Array {
  const whole = hexOf(stated, 'fragment');
  if (whole) return whole;
  const [address, control] = [integerOf(stated, 'address', 0xff), integerOf(stated, 'control', 0xffff)];
  // CSV cannot tell an empty fragment from none.
  if (address === undefined && control === undefined && stated.damage !== undefined) return new Uint8Array(0);
  if (address === undefined || control === undefined)
    throw wrong(stated, address === undefined ? 'address' : 'control', 'a number');
  const isExtended = control > 0xff || (integerOf(stated, 'modulo', 128) === 128 && (control & 3) !== 3);
  const info = hexOf(stated, 'info') ?? [];
  const length = integerOf(stated, 'length', MAX_PACKET_BYTES) ?? info.length;
  if (length !== info.length)
    throw wrong(stated, 'info', `${length} bytes, as length says. A spreadsheet may have taken it for a number`);
  return concatBytes([isExtended ? [address, control & 0xff, control >> 8] : [address, control], info]);
}

function timeUsOf(stated: Stated): number {
  const text = textOf(stated, 'time')?.trim() ?? '0';
  const [, second, fraction = ''] = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)(\.\d+)?Z$/.exec(text) ?? [];
  const timeUs = second
    ? Date.parse(`${second}Z`) * 1000 + Math.round(Number(`0${fraction}`) * 1e6)
    : Math.round(Number(text.replace(',', '.')) * 1e6);
  if (Number.isFinite(timeUs)) return timeUs;
  throw wrong(stated, 'time', 'seconds, or a date such as 2026-03-02T09:15:02.100000Z');
}

export function writeStatedFrame(stated: Stated, sink: ReportingSink, options: ImportOptions): void {
  checkVersion(textOf(stated, 'version'));
  const frame: FrameRecord = {
    kind: 'frame',
    timeUs: timeUsOf(stated),
    port: textOf(stated, 'port') ?? ONLY_PORT,
    bytes: bytesOf(stated),
    fcs: choiceOf(stated, 'fcs', ['good', 'bad', 'absent']) ?? 'absent',
  };
  const optional: Partial<FrameRecord> = {
    direction: choiceOf(stated, 'dir', ['command', 'response']),
    // A spreadsheet writes true in its own language, and false is never written.
    directionInferred: /^(false|0|no|)$/i.test(textOf(stated, 'dirInferred')?.trim() ?? '') ? undefined : true,
    receivedFcs: integerOf(stated, 'receivedFcs', 0xffff),
    damage: choiceOf(stated, 'damage', ['aborted', 'short', 'overlong', 'unaligned']),
    originalLength: integerOf(stated, 'originalLength', 2 ** 32 - 1),
    injected: textOf(stated, 'injected'),
    comment: textOf(stated, 'comment'),
  };
  for (const [key, value] of Object.entries(optional)) if (value !== undefined) Object.assign(frame, { [key]: value });
  if (options.fcs && frame.fcs === 'absent') sink.writeUnchecked(frame);
  else sink.write(frame);
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new DamagedLine('it is not whole JSON');
  }
}
