import { appendFcs } from '../../../../src-shared/frame/fcs.ts';
import type { FrameRecord, LineFrame } from '../../../../src-shared/frame/record.ts';
import { ONLY_PORT } from '../importer.ts';

export const ENDS_INSIDE_FRAME = 'the recording ends inside a frame, which is left out';

/** The record of a frame from a deframer. Where the user says that there is no FCS, its two bytes are data. */
export function lineRecord(frame: LineFrame, timeUs: number, hasFcs = true): FrameRecord {
  const { bytes, fcs, receivedFcs, damage } = frame;
  const record: FrameRecord = { kind: 'frame', timeUs, port: ONLY_PORT, bytes, fcs };
  if (damage !== undefined && (hasFcs || damage !== 'short' || bytes.length < 2)) record.damage = damage;
  if (damage !== undefined) return record;
  if (!hasFcs) return { ...record, bytes: appendFcs(bytes, receivedFcs), fcs: 'absent' };
  if (receivedFcs !== undefined) record.receivedFcs = receivedFcs;
  return record;
}
