import type { Direction, FrameRecord, Modulo } from '../frame/record.ts';
import type { CodePage } from './ebcdic.ts';
import type { FindingCode } from './findings.ts';

/** What the information fields carry. `ts2` and `atc` are traffic cabinet buses, which have no NRM procedures. */
export const PROFILES = ['sna', 'ts2', 'atc', 'plain'] as const;
export type Profile = (typeof PROFILES)[number];

/** What is wrong with one frame. */
export interface FrameFinding {
  code: FindingCode;
  /** A few words for the frame's summary, such as `retransmission of 141`. */
  brief: string;
}

/** Numbers of the frames that this one belongs with. A link to a later frame appears when that frame comes. */
export interface RelatedFrames {
  /** Of a response: the poll that it answers. */
  poll?: number;
  /** Of a poll: the frame that ended its answer. */
  final?: number;
  /** Of a poll and its final: from the end of the poll to the end of the first frame of the answer. */
  responseMs?: number;
  /** Of an I-frame, on each of its sendings. */
  acknowledgedBy?: number;
  /** Of a retransmission: the first sending. */
  original?: number;
  /** Of an I-frame: its next sending. */
  retransmittedAs?: number;
  /** Of FRMR: the frame that it rejects. */
  rejected?: number;
}

/** A frame and what the analysis knows about it. Every view, filter and export starts from this. */
export interface AnalyzedFrame {
  /** Position in the capture, from 1. */
  n: number;
  record: FrameRecord;
  direction: Direction;
  directionInferred: boolean;
  modulo: Modulo;
  profile: Profile;
  /** For EBCDIC text; 037 unless given. */
  codePage?: CodePage;
  /** Part of a poll and final that moved nothing, acknowledged nothing new and has no finding. */
  idle: boolean;
  findings: readonly FrameFinding[];
  /** Worked out when it is read. A poll that timed out has the finding `no-response`. */
  readonly related?: RelatedFrames;
}

/** A line of the frame detail. */
export interface DetailNode {
  label: string;
  text?: string;
  /** The bytes it was read from: offsets into the frame, the end excluded. */
  range?: [start: number, end: number];
  /** A filter that selects frames with the same value. */
  filter?: string;
  /** The frame that this line points to. */
  frame?: number;
  children?: DetailNode[];
}
