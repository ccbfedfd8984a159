// The seam between what every port does (create-link.ts) and its way of sharing the line.
import type { Burst, LinkEvent, LinkSettings } from './contract.ts';
import type { Fifo } from './fifo.ts';
import type { Roster } from './roster.ts';
import type { TimerTable } from './timers.ts';

/** What the stations of one port share. */
export interface PortContext {
  readonly settings: Omit<LinkSettings, 'stations'>;
  readonly timers: TimerTable;
  readonly events: Fifo<LinkEvent>;
  lineAvailable: boolean;
}

/** Decides which station sends when, and hands each frame to the station it is for. */
export interface Discipline {
  readonly roster: Roster;
  /** Its bursts start only when the stations before it on a loop have finished. */
  readonly waitsForGoAhead?: boolean;
  /** Asked only while the line is free to take a burst. */
  nextBurst(): Burst | undefined;
  /** The burst has left. */
  sent(): void;
  /** The line is lost or blocked: forget the burst and any exchange in progress. */
  interrupted(): void;
  frame(bytes: Uint8Array): void;
  receiving?(): void;
  damagedFrame?(): void;
  goAhead?(): void;
  /** A request, a message or the line's return may have given a station something to send. */
  wake?(): void;
}
