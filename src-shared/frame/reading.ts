// How a file was read. A user who disagrees changes a setting and reads it again.
import type { Direction, LineEncoding } from './record.ts';

export const IMPORT_FORMAT_NAMES = [
  'pcap',
  'sniffer',
  'text',
  'bits',
  'raw',
  'async',
  'sigrok',
  'vcd',
  'saleae',
] as const;
export type ImportFormatName = (typeof IMPORT_FORMAT_NAMES)[number];

/** As `clock`, it says that the clock is recovered from the data. */
export const NO_CLOCK = 'none';

/** Given to a reader, each overrides a guess. Returned by one, each that applies says what was used. */
export interface ReadSettings {
  from?: ImportFormatName;
  /** Whether the frames end in an FCS. It is not returned where only some do. */
  fcs?: boolean;
  encoding?: LineEncoding;
  rateBps?: number;
  /** One logic channel, or the two directions of a line. */
  data?: string[];
  /** One for all the data channels, or one for each. */
  clock?: string[];
  /** Take the other end for the primary, in a file that tells the ends apart but does not name their roles. */
  swapSides?: boolean;
  /** Of every frame, in a recording of one wire. It is never guessed, and so never returned. */
  direction?: Direction;
  /** Of EBCDIC text. It is never guessed, and so never returned. */
  codePage?: '037' | '500';
}

export interface SkippedLine {
  /** From 1. */
  line: number;
  text: string;
}

export interface ReadFacts {
  settings: ReadSettings;
  /** Every channel of a logic analyzer's file. */
  channels?: string[];
  /** The lines of a text that held no frame: how many, and the first of them. */
  skipped?: { count: number; lines: SkippedLine[] };
}
