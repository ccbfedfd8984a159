import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ImportJob } from '../../src-main/capture/importers/import-job.ts';
import { RECOGNITION_BYTES } from '../../src-main/capture/importers/importer.ts';
import { readRecords } from '../../src-main/capture/read-records.ts';
import { toHex } from '../../src-shared/base/hex.ts';
import { scratchFolder } from '../support/commands.ts';

/** SNRM, UA, an I-frame whose EBCDIC text holds a 7E, and RR. */
export const FOUR = ['c193', 'c173', 'c110c8c5d3d3d67ee3c8c5d9c56b40e2e3c1e3c9d6d5', 'c131'];
export const TURNS = ['command', 'response', 'command', 'response'];

function resultOf(records, result) {
  const frames = records.filter(({ kind }) => kind === 'frame');
  return {
    ...result,
    records,
    frames,
    hex: frames.map(({ bytes }) => toHex(bytes)),
    states: frames.map(({ damage, fcs }) => damage ?? fcs),
    directions: frames.map(({ direction }) => direction),
    timesUs: frames.map(({ timeUs }) => timeUs),
    note: result.guesses.join('; '),
  };
}

export async function readFile(path, options = {}) {
  const records = [];
  const reader = { write: (record) => records.push(record), drain: async () => undefined };
  return resultOf(records, await readRecords(path, reader, options));
}

export function saved(content, name = 'capture', folder = scratchFolder()) {
  const path = join(folder, name);
  writeFileSync(path, content);
  return path;
}

/** Reads text or bytes from memory, `pieceBytes` at a time. */
export function read(content, { pieceBytes = 32_768, ...options } = {}) {
  const bytes = new Uint8Array(Buffer.from(content));
  const records = [];
  const job = new ImportJob(bytes.subarray(0, RECOGNITION_BYTES), { write: (record) => records.push(record) }, options);
  for (let at = 0; at < bytes.length; at += pieceBytes) Array.from(job.push(bytes.subarray(at, at + pieceBytes)));
  Array.from(job.end());
  return resultOf(records, { ...job.notes.facts, guesses: job.notes.guesses });
}

/** CRC-16/X-25 a bit at a time, so that the product's table is not its own judge. */
export function withFcs(hex) {
  let register = 0xffff;
  for (const byte of Buffer.from(hex, 'hex')) {
    register ^= byte;
    for (let bit = 0; bit < 8; bit++) register = register & 1 ? (register >> 1) ^ 0x8408 : register >> 1;
  }
  return hex + Buffer.from([~register & 0xff, (~register >> 8) & 0xff]).toString('hex');
}

export const FLAG_BITS = '01111110';

/** A frame between two flags as 0/1 text, made without the product's encoder. */
export function frameBits(hex, checked = withFcs(hex)) {
  const bits = Array.from(Buffer.from(checked, 'hex'), (byte) =>
    [...byte.toString(2).padStart(8, '0')].reverse().join(''),
  );
  return FLAG_BITS + bits.join('').replaceAll('11111', '111110') + FLAG_BITS;
}

export const inverted = (bits) => bits.replace(/[01]/g, (bit) => String(1 - bit));

export function nrzi(bits) {
  let level = 1;
  return bits.replace(/[01]/g, (bit) => String((level ^= 1 - bit)));
}
