import { ImportJob } from '../../src-main/capture/importers/import-job.ts';
import { RECOGNITION_BYTES } from '../../src-main/capture/importers/importer.ts';
import { toHex } from '../../src-shared/base/hex.ts';

export function resultOf(records, result) {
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

/** Reads text or bytes from memory, `pieceBytes` at a time. The commands read `inBatches`. */
export function read(content, { pieceBytes = 32_768, inBatches = false, ...options } = {}) {
  const bytes = new Uint8Array(Buffer.from(content));
  const records = [];
  const write = (record) => records.push(record);
  const writeBatch = (batch) => Array.from({ length: batch.count }, (_, at) => write(batch.record(at)));
  const job = new ImportJob(bytes.subarray(0, RECOGNITION_BYTES), { write, ...(inBatches && { writeBatch }) }, options);
  for (let at = 0; at < bytes.length; at += pieceBytes) Array.from(job.push(bytes.subarray(at, at + pieceBytes)));
  Array.from(job.end());
  return resultOf(records, { ...job.notes.facts, guesses: job.notes.guesses });
}
