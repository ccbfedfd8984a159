// A case's frame as bytes for the line.
import { concatBytes } from '../../../src-shared/base/bytes.ts';
import { type FrameSpec, encodeFrame } from '../../../src-shared/frame/control.ts';
import { computeFcs } from '../../../src-shared/frame/fcs.ts';
import type { DeviceSettings } from '../../../src-shared/tester/conformance.ts';
import type { AdapterInfo, OutgoingFrame } from '../../adapters/adapter.ts';
import { NotApplicable } from './case.ts';
import type { Counts } from './counts.ts';
import type { Frame } from './frames.ts';

const PF_BIT = 0x10;
const TEST_DATA = new TextEncoder().encode('ZSCOPE');
/** A primary may send while we answer, and so make valid an N(R) that is only just ahead. */
const AHEAD_BY = { secondary: 1, primary: 3 } as const;

/** Throws if the adapter cannot put the frame's damage on the line. */
export function checkSendable({ damage }: Frame, { canSend, description }: AdapterInfo): void {
  if (!damage || (damage === 'abort' ? canSend.abort : canSend.badFcs)) return;
  const what = damage === 'abort' ? 'an abort' : damage === 'short' ? 'a short frame' : 'a bad FCS';
  throw new NotApplicable(`${description} cannot send ${what}.`);
}

/** Numbers the frame, and moves the counts if the device is to act on it. */
export function encode(frame: Frame, pf: boolean, counts: Counts, device: DeviceSettings): OutgoingFrame {
  const bytes = bytesOf(frame, pf, counts, device);
  switch (frame.damage) {
    case 'fcs-low':
      return { bytes, fcs: computeFcs(bytes) ^ 0x0001 };
    case 'fcs-high':
      return { bytes, fcs: computeFcs(bytes) ^ 0x8000 };
    case 'abort':
      return { bytes, abort: true };
    case 'short':
      return { bytes: bytes.subarray(0, 1) };
    default:
      return { bytes };
  }
}

function bytesOf(frame: Frame, pf: boolean, counts: Counts, device: DeviceSettings): Uint8Array {
  const { type, info } = frame;
  const address = frame.address?.(device.address) ?? device.address;
  if (typeof type === 'number') return concatBytes([[address, type | (pf ? PF_BIT : 0)], info ?? []]);

  const isValid = !frame.damage && !frame.illegal && address === device.address;
  const nr = (): number => counts.takeNr(frame, isValid, AHEAD_BY[device.role]);
  let spec: FrameSpec;
  if (type === 'I') {
    const data = (info ?? TEST_DATA).subarray(0, frame.illegal && info ? undefined : device.frameSize);
    spec = { address, pf, type, info: data, ns: counts.takeNs(frame, isValid), nr: nr() };
  } else if (type === 'RR' || type === 'RNR' || type === 'REJ' || type === 'SREJ') {
    spec = { address, pf, type, info, nr: nr() };
  } else spec = { address, pf, type, info };
  return encodeFrame(spec, counts.modulo);
}
