import type { TraceRow } from '../../src-shared/api/trace.ts';
import { capture } from '../state/place.ts';
import { remembered } from '../state/remembered.ts';

/** Earlier than 1973, a time counts from the start of its capture and has no date. */
const DATED_FROM_US = 1e14;

export const timeFormat = remembered<'relative' | 'absolute' | 'delta'>('time-format', 'relative');

const seconds = (us: number, digits: number): string => (us / 1e6).toFixed(digits);

/** `2026-01-14 09:30:00.000125`, in this computer's time zone. Undefined where the capture has no dates. */
export function dateAndTime(timeUs: number): string | undefined {
  const date = new Date(Math.floor(timeUs / 1000));
  const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  if (timeUs < DATED_FROM_US || !(local.getUTCFullYear() <= 9999)) return undefined;
  return local.toISOString().slice(0, -1).replace('T', ' ') + String(Math.floor(timeUs % 1000)).padStart(3, '0');
}

/** In the chosen format. Only a frame has a delta. */
export function timeText(row: TraceRow): string {
  const { timeUs } = row;
  if (timeFormat.value === 'absolute') return dateAndTime(timeUs)?.slice(11, -3) ?? seconds(timeUs, 3);
  if (timeFormat.value !== 'delta') return seconds(timeUs - (capture.value?.startUs ?? timeUs), 3);
  return row.kind === 'frame' ? seconds(row.deltaUs ?? 0, 6) : '';
}
