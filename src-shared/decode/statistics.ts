// What `zscope stats --json` prints and the window plots. A figure that cannot be known is left out.

/** Milliseconds. The percentiles come from a histogram and are within 2 %; the rest is exact. */
export interface Distribution {
  count: number;
  min: number;
  mean: number;
  p50: number;
  p90: number;
  p99: number;
  max: number;
}

/** One value for each step of the `Timeline`; null where a step has nothing to measure. */
export interface Series {
  /** From 0 to 1. Left out where the line's rate is not known. */
  utilisation?: number[];
  goodputBps: number[];
  /** Frames that have an error or a warning. */
  errors: number[];
  /** The mean in each step. */
  responseMs: (number | null)[];
}

/** The steps that every `Series` shares. They double in length as the capture grows, so their number is bounded. */
export interface Timeline {
  /** Seconds, as a frame's `time`. */
  start: number;
  stepS: number;
  steps: number;
}

/** What is counted alike for a port and for a station. Rates and shares run from 0 to 1. */
export interface Traffic {
  frames: number;
  commands: number;
  responses: number;
  /** Undamaged frames, by their `type`. */
  byType: Record<string, number>;
  /** Addresses, control fields and information. */
  bytes: number;
  badFcs: number;
  /** Frames with a bad FCS, aborted frames and short frames. */
  damaged: number;
  errorRate: number;
  retransmissions: number;
  /** Of the I-frames. */
  retransmissionRate: number;
  polls: number;
  unansweredPolls: number;
  /** Information in I-frames, each counted once however often it was sent, and in UI and cabinet frames. */
  goodputBytes: number;
  goodputBps?: number;
  /** The share of the time that frames were on the line, in the busier direction where both send at once. */
  utilisation?: number;
  /** From one poll of a station to its next. */
  pollCycleMs?: Distribution;
  /** From the end of a poll to the end of the first frame that answers it. */
  responseMs?: Distribution;
  series?: Series;
}

export interface StationStatistics extends Traffic {
  address: number;
}

export interface PortStatistics extends Traffic {
  port: string;
  rateBps?: number;
  durationS: number;
  /** Frames that the adapter or the recorder dropped. */
  lost: number;
  /** Damaged frames that the adapter counted and did not deliver. They are part of `errorRate`. */
  discarded: number;
  /** Frames of stations beyond the most that the analysis follows. They are counted, and not judged. */
  unfollowed?: number;
  /** By address. */
  stations: StationStatistics[];
}

export interface Statistics {
  frames: number;
  badFcs: number;
  durationS: number;
  timeline: Timeline;
  ports: PortStatistics[];
}
