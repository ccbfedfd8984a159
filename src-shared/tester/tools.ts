// The options and results of scan, BERT and replay, as plain data. A result also serves as the progress so far.
import type { Range, StationSettings } from '../config/model.ts';
import { FCS_SIZE } from '../frame/fcs.ts';
import { type Direction, MAX_FRAME_BYTES } from '../frame/record.ts';
import type { StatusName } from '../status/codes.ts';

export interface ToolResult {
  seconds: number;
  /** It was cancelled before its end. */
  interrupted?: true;
  /** Why it could not go on, and what to look at. */
  problem?: string;
}

export interface ScanOptions {
  /** 01 to FE unless given. */
  addresses?: readonly number[];
  /** How long to wait at each address. A later answer is still found. */
  t1Ms?: number;
  /** Leaves out the second round, which tries TEST where XID got no answer. */
  xidOnly?: boolean;
}

export interface FoundStation {
  address: number;
  /** The type of its answer, such as `XID` or `DM`; `damaged` if no answer came whole. */
  answer: string;
  /** The information field of the answer to XID, in hex. */
  xid?: string;
  summary: string;
  /** What the XID says, under the names that filters use, such as `xid.idblk`. */
  fields: Record<string, number | boolean | string | readonly string[]>;
}

export interface ScanResult extends ToolResult {
  /** In order of address. */
  stations: FoundStation[];
  /** How many addresses have been asked. */
  tried: number;
  warnings: string[];
}

/** n, for the sequence of 2^n−1 bits. */
export const PRBS_PATTERNS = [9, 11, 15] as const;
export type PrbsPattern = (typeof PRBS_PATTERNS)[number];

export const BERT_DEFAULTS = { pattern: 9, frameBytes: 128, durationS: 10, t1Ms: 1000 } as const;
export const LONGEST_BERT_FRAME_BYTES = 8192;

/** What each number of a test may be. */
export const TOOL_LIMITS = {
  t1Ms: [1, 3_600_000],
  n2: [0, 1000],
  pollWaitS: [1, 86_400],
  deviceFrameBytes: [1, MAX_FRAME_BYTES - 3 - FCS_SIZE],
  frames: [1, 1_000_000_000],
  frameBytes: [1, LONGEST_BERT_FRAME_BYTES],
  durationS: [1, 31 * 86_400],
} as const satisfies Record<string, Range>;

export interface BertOptions {
  /** The secondary that returns the frames, or a loop: a plug, a looped modem or a looped line. */
  target: number | 'loopback';
  /** With `loopback`: the adapter loops itself, and nothing reaches the line. One that cannot refuses. */
  internalLoop?: boolean;
  pattern?: PrbsPattern;
  /** Of the pattern, in each frame. */
  frameBytes?: number;
  /** The test ends at whichever comes first. The default duration holds only if neither is given. */
  frames?: number;
  durationS?: number;
  /** How long to wait for a frame to start coming back. */
  t1Ms?: number;
}

export interface BertResult extends ToolResult {
  pattern: PrbsPattern;
  frameBytes: number;
  /** Frames sent: the sum of the next four. */
  frames: number;
  good: number;
  /** Came back with a bad FCS or a broken framing. */
  damaged: number;
  /** Came back with a good FCS and wrong data. */
  altered: number;
  /** Did not come back. A secondary ignores a frame that reaches it damaged. */
  lost: number;
  /** Those of the good that came after their time. */
  late: number;
  /** The share of round trips that failed. */
  frameErrorRate: number;
  /** Line bits at risk, both ways. */
  bits: number;
  /** Wrong bits seen, and one for each failed frame that could not be compared: there were at least so many. */
  bitErrors: number;
  /** The rate that explains the share of frames that failed. */
  bitErrorRate: number;
  /** Its 95 % confidence interval. The upper end is 1 if every frame failed. */
  bitErrorRateRange: [low: number, high: number];
  /** For a secondary: each way by itself. `back` is absent until something has come back. */
  bitErrorRateOut?: number;
  bitErrorRateBack?: number;
  erroredSeconds: number;
  /** From the start of a frame to the end of its return. */
  roundTripMs?: { min: number; mean: number; max: number };
}

export const LOOPBACK_FRAMES = 20;

export interface LoopbackOptions extends Pick<BertOptions, 'frames' | 'frameBytes'> {
  /** Goes by way of a plug even if the adapter could loop itself, which proves its line drivers and cable too. */
  external?: boolean;
}

export interface LoopbackResult extends BertResult {
  /** Whether the adapter looped itself, or needed a plug. */
  loop: 'internal' | 'external';
  passed: boolean;
}

export interface ReplayOptions {
  as: 'frames' | 'messages';
  /** `command` replays the host's side. */
  side: Direction;
  /** Which port of the capture, where it has several. */
  port?: string;
  /** Only this station's frames. */
  address?: number;
  /** Sends them to, or from, this address instead. */
  newAddress?: number;
  /** 2 is twice the original pace, and Infinity has no pauses. Frames default to 1, and messages to no pauses. */
  speed?: number;
  /** For messages. The modulus is the capture's. */
  station?: Partial<Pick<StationSettings, 'window' | 't1Ms' | 'n2'>>;
}

export interface ReplayResult extends ToolResult {
  as: ReplayOptions['as'];
  /** Frames or messages that there are to send. */
  total: number;
  /** Frames that have left, or messages that have been acknowledged. */
  sent: number;
  /** Frames or messages from the far end. */
  received: number;
  /** What the capture has and the replay leaves out, by cause. */
  skipped: Partial<Record<SkipCause, number>>;
  /** Messages that ended with a status. */
  failed: Partial<Record<StatusName, number>>;
  /** The furthest that it fell behind the pace. */
  behindMs: number;
}

export const SKIP_CAUSES = {
  retransmitted: 'sent again in the capture, and here only once',
  missing: 'missing from the capture, or damaged in it',
  unsendable: 'damaged in a way that this line cannot send',
  cut: 'cut short by the capture',
  dropped: 'dropped on purpose when the capture was made',
} as const;
export type SkipCause = keyof typeof SKIP_CAUSES;
