// Rows, detail and timeline of a capture. Each call names its whole view, so a new connection has nothing to restore.
import type { DetailNode, FrameFinding, RelatedFrames } from '../decode/analyzed-frame.ts';
import type { FindingCode, Severity } from '../decode/findings.ts';
import type { Damage, Direction, FcsState } from '../frame/record.ts';

export const MAX_ROWS_PER_CALL = 500;
export const MAX_TIMELINE_BUCKETS = 2000;
export const MAX_EXPANDED_FOLDS = 1000;
export const MAX_COPIED_ROWS = 10_000;
export const MAX_SEARCH_CHARACTERS = 1000;

export interface TraceView {
  captureId: number;
  /** All ports, if absent. */
  port?: string;
  filter?: string;
  foldIdle: boolean;
  /** The `n` of each idle row that is open. The row stays, and its frames follow it. */
  expanded?: number[];
}

/** Frame numbers, both included. */
export interface FrameSpan {
  first: number;
  last: number;
}

export interface FrameRow {
  kind: 'frame';
  n: number;
  timeUs: number;
  /** Since the frame before it on the same port. */
  deltaUs?: number;
  port: string;
  direction: Direction;
  directionInferred: boolean;
  /** These are absent where the frame is too short, or its type has none. */
  address?: number;
  /** A FrameType, or `TS2` or `ATC` on a traffic cabinet's bus. */
  type?: string;
  ns?: number;
  nr?: number;
  pf?: boolean;
  /** Of the information field. */
  length: number;
  fcs: FcsState;
  summary: string;
  /** The end of the summary from its first finding on, which a narrow column must not cut off. */
  remarks?: string;
  comment?: string;
  /** The fault that zscope itself put on it. */
  injected?: string;
  damage?: Damage;
  related?: RelatedFrames;
  findings?: FindingCode[];
  /** Of its worst finding. */
  severity?: Severity;
  /** It is shown as part of an open idle row. */
  inFold?: true;
}

/** A run of idle polls. */
export interface IdleRow {
  kind: 'idle';
  /** Its first and last frames. */
  n: number;
  last: number;
  timeUs: number;
  /** `12 idle polls · C1 · 0.17 s · response 13–16 ms` */
  summary: string;
  addresses: number[];
  expanded: boolean;
}

/** Something that happened to the line: a signal changed, it went down, frames were lost. */
export interface EventRow {
  kind: 'event';
  id: number;
  /** The frame before it in the capture, or 0. */
  n: number;
  timeUs: number;
  port: string;
  summary: string;
  severity?: Severity;
}

export type TraceRow = FrameRow | IdleRow | EventRow;

export interface TracePage {
  /** The position of `rows[0]` in the view, from 0. */
  first: number;
  rows: TraceRow[];
  rowCount: number;
  /** How many frames pass the port and the filter. */
  frameCount: number;
  /** Rows gone from the top since the view began, as a full recording drops its start. Scroll up by its increase. */
  droppedRows: number;
  /** From 0 to 1, while the view is being built. Ask again shortly: it is built only while somebody asks. */
  building?: number;
}

export interface FrameDetail {
  row: FrameRow;
  /** `message` is that of the trouble that the frame is part of. */
  findings: (FrameFinding & { title: string; severity: Severity; message?: string })[];
  tree: DetailNode[];
  /** Address, control and information in hex. The tree's ranges count these bytes. */
  hex: string;
}

/** `text` is looked for in the information field, in EBCDIC and ASCII; `summary` in summaries and comments. */
export const SEARCH_KINDS = ['text', 'hex', 'summary', 'filter'] as const;
export type Search = { by: (typeof SEARCH_KINDS)[number]; text: string } | { by: 'finding' };

/** With neither `found` nor `next`, nothing matches. */
export interface SearchStep {
  found?: number;
  /** The bytes of that frame that matched, the end excluded. */
  bytes?: [start: number, end: number];
  /** Nothing so far: ask again from this frame. */
  next?: number;
}

export interface FilterMistake {
  message: string;
  /** From 1. */
  column: number;
  length: number;
}

export interface TimelineBucket {
  /** Frames that pass the port and the filter, and how many of those are not idle. */
  frames: number;
  busy: number;
  /** Where a click goes: its first frame with the worst finding, or else its first frame. */
  frame?: number;
  severity?: Severity;
}

/** Equal spans of time, from the capture's first frame to its last. */
export interface Timeline {
  startUs: number;
  endUs: number;
  buckets: TimelineBucket[];
  /** As in TracePage. */
  building?: number;
}

export interface TraceSubject {
  calls: {
    /** The other calls reject a view whose filter has a mistake. */
    checkFilter(filter: string): FilterMistake | undefined;
    /** `end` gives the last `count` rows, for following a live line. */
    rows(view: TraceView, first: number | 'end', count: number): TracePage;
    /** The row that shows or folds a frame, or else (not `exact`) the nearest. Undefined if there are no rows. */
    rowOf(view: TraceView, frame: number): { row: number; exact: boolean } | undefined;
    /** The port and filter nearest to the view's that show a frame, and the idle row to open for it, if any. */
    uncover(view: TraceView, frame: number): { port?: string; filter?: string; fold?: number };
    detail(captureId: number, frame: number): FrameDetail;
    /** Looks through the view's frames, folded ones too. It goes backward if `to` is the lower. */
    search(view: TraceView, search: Search, stretch: { from: number; to: number }): SearchStep;
    /** The view's frames in a span, a line of hex for each. */
    bytes(view: TraceView, span: FrameSpan): string[];
    /** Of the stations heard so far. */
    addresses(captureId: number): number[];
    timeline(view: TraceView, bucketCount: number): Timeline;
  };
}
