// What a frame means on the ladder, in words.
import type { FrameRow } from '../../src-shared/api/trace.ts';
import { hexByte } from '../../src-shared/base/hex.ts';
import { wasDropped } from '../../src-shared/frame/faults.ts';
import { ALL_STATIONS_ADDRESS, isIntact } from '../../src-shared/frame/record.ts';
import type { Tone } from '../theme/theme.ts';

export interface Mark {
  word: string;
  tone: Tone;
}

export const isDamaged = (row: FrameRow): boolean => !isIntact(row);
export const isResent = (row: FrameRow): boolean => row.related?.original !== undefined;
export const timedOut = (row: FrameRow): boolean => row.findings?.includes('no-response') ?? false;
export const isBroadcast = (row: FrameRow): boolean =>
  row.address === ALL_STATIONS_ADDRESS && row.direction === 'command';
export const carriesData = (row: FrameRow): boolean => ['I', 'UI', 'TS2', 'ATC'].includes(row.type ?? '');

/** `C1 I S2 R0 P` */
export function arrowLabel({ address, type, ns, nr, pf, direction }: FrameRow): string {
  return [
    address !== undefined && hexByte(address),
    type === undefined || type === 'UNDEFINED' ? '?' : type,
    ns !== undefined && `S${ns}`,
    nr !== undefined && `R${nr}`,
    pf && (direction === 'command' ? 'P' : 'F'),
  ]
    .filter(Boolean)
    .join(' ');
}

/** What the arrow shows, for a screen reader. */
export function spokenArrow(row: FrameRow): string {
  const { address, type = 'unreadable frame', ns, nr, pf, direction } = row;
  const known = address === undefined ? 'an unknown station' : `station ${hexByte(address)}`;
  const station = isBroadcast(row) ? 'all stations' : known;
  return [
    direction === 'command' ? `Primary to ${station}: ${type}` : `From ${station} to primary: ${type}`,
    ns !== undefined && `N(S) ${ns}`,
    nr !== undefined && `N(R) ${nr}`,
    pf && (direction === 'command' ? 'poll' : 'final'),
  ]
    .filter(Boolean)
    .join(', ');
}

export function marksOf(row: FrameRow): Mark[] {
  const marks: [applies: boolean, word: string, tone: Tone][] = [
    [row.injected !== undefined, wasDropped(row) ? 'Injected drop' : 'Injected', 'note'],
    [isDamaged(row), 'Damaged', 'error'],
    [isResent(row), 'Resent', 'warning'],
    [timedOut(row), 'Timeout', 'warning'],
  ];
  return marks.filter(([applies]) => applies).map(([, word, tone]) => ({ word, tone }));
}

/** What the frame does, trouble first since the column is narrow. `acknowledged` is the last I-frame that it takes. */
export function noteOn({ summary, remarks = '', ...row }: FrameRow, acknowledged: number | undefined): string {
  const isPlainTurn = row.type === 'RR' && row.pf && isIntact(row);
  const turn = row.direction === 'command' ? 'Poll' : 'No more to send';
  const words = isPlainTurn ? turn : summary.slice(0, summary.length - remarks.length);
  const acknowledgment = acknowledged !== undefined && `Acknowledges ${acknowledged}`;
  const parts = row.type === 'RR' ? [acknowledgment, words] : [words, acknowledgment];
  return [...remarks.split(' · '), ...parts].filter(Boolean).join(' · ');
}
