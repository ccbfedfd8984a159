// Wording that the reports share.
import { hexByte, parseHex } from '../../../../src-shared/base/hex.ts';
import { counted, formatDuration } from '../../../../src-shared/base/text.ts';
import { displayBytes } from '../../../../src-shared/decode/field.ts';
import type { CaseFrame, ConformanceReport, DeviceSettings } from '../../../../src-shared/tester/conformance.ts';

const BYTES_SHOWN = 8;
export const FRAMES_IN_FAILURE = 12;

export function deviceName({ role, address }: DeviceSettings): string {
  return role === 'secondary' ? `secondary ${hexByte(address)}` : `primary that polls ${hexByte(address)}`;
}

export function tally({ passed, failed, notApplicable, notRun, durationMs }: ConformanceReport): string {
  const rest = notRun > 0 ? `, ${notRun} not run` : '';
  return `${passed} passed, ${failed} failed, ${notApplicable} not applicable${rest}, in ${formatDuration(durationMs)}`;
}

export function shownBytes({ bytes }: CaseFrame): string {
  return displayBytes(parseHex(bytes), BYTES_SHOWN);
}

export function omission(frameCount: number): string {
  return `${counted(frameCount, 'earlier frame')} left out`;
}
