// Brackets beside the ladder that join related frames. Each row draws its own piece, so they scroll with the rows.
import type { FrameRow, TraceRow } from '../../src-shared/api/trace.ts';
import type { RelatedFrames } from '../../src-shared/decode/analyzed-frame.ts';

type Link = Exclude<keyof RelatedFrames, 'responseMs'>;

/** What each linked frame is to the selected one. */
const ROLES: Record<Link, string> = {
  poll: 'Its poll',
  final: 'Its final',
  acknowledgedBy: 'Its ack',
  original: 'First sent',
  retransmittedAs: 'Sent again',
  rejected: 'Rejected',
};

export interface Ties {
  /** From each frame to its retransmission. */
  resends: number[][];
  /** The selected frame, and those related to it. */
  family: number[];
  roles: Map<number, string>;
  /** For a frame that acknowledges I-frames, the last of them. */
  acknowledged: Map<number, number>;
}

export interface TiePiece {
  up: boolean;
  down: boolean;
  /** The row is one of the frames that are joined. */
  joins: boolean;
}

export function tiesAmong(rows: TraceRow[], selected: FrameRow | undefined): Ties {
  const ties: Ties = { resends: [], family: [], roles: new Map(), acknowledged: new Map() };
  for (const row of rows) {
    if (row.kind !== 'frame' || !row.related) continue;
    const { original, retransmittedAs, acknowledgedBy } = row.related;
    if (original !== undefined) ties.resends.push([original, row.n]);
    if (retransmittedAs !== undefined) ties.resends.push([row.n, retransmittedAs]);
    if (acknowledgedBy !== undefined) ties.acknowledged.set(acknowledgedBy, row.n);
    if (selected && acknowledgedBy === selected.n) ties.roles.set(row.n, 'Acknowledged');
  }
  for (const [link, role] of Object.entries(ROLES)) {
    const n = selected?.related?.[link as Link];
    if (n === undefined || n === selected!.n) continue;
    ties.roles.set(n, ties.roles.has(n) ? `${ties.roles.get(n)}, ${role.toLowerCase()}` : role);
  }
  if (ties.roles.size > 0) ties.family = [selected!.n, ...ties.roles.keys()];
  return ties;
}

/** Each tie is a list of frame numbers. */
export function pieceOf(ties: number[][], row: TraceRow): TiePiece {
  // An event lies between its frame and the next.
  const first = row.kind === 'event' ? row.n + 0.5 : row.n;
  const last = row.kind === 'idle' ? row.last : first;
  return {
    up: ties.some((tie) => tie.some((n) => n < first) && tie.some((n) => n >= first)),
    down: ties.some((tie) => tie.some((n) => n <= last) && tie.some((n) => n > last)),
    joins: ties.some((tie) => tie.some((n) => first <= n && n <= last)),
  };
}
