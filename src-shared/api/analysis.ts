// What the analysis makes of a whole capture, or of one of its ports. Every answer has a bounded size.
import type { Finding, Severity } from '../decode/findings.ts';
import type { Timeline, Traffic } from '../decode/statistics.ts';

export const MAX_FINDING_GROUPS = 1000;
export const MAX_FINDINGS_PER_CALL = 100;
export const MAX_PLOTTED = 6;

export interface Scope {
  captureId: number;
  /** All ports, if absent. */
  port?: string;
}

/** A station, or without `address` a port as a whole. */
export interface Party {
  port: string;
  address?: number;
}

/** The findings of one kind at one station. The severity and the message are of the latest among the worst. */
export interface FindingGroup extends Finding {
  key: string;
  /** How many findings it holds. `count` is the sum of theirs. */
  occasions: number;
  /** Selects its frames. Absent where it is about frames that the capture does not hold. */
  filter?: string;
}

export interface FindingsSummary {
  /** Findings, as `zscope check` counts them. */
  totals: Record<Severity, number>;
  groupCount: number;
  /** Worst first, and then in order of appearance. */
  groups: FindingGroup[];
}

export interface PartyFigures extends Party, Traffic {
  key: string;
  /** Of the port. */
  rateBps?: number;
}

export interface Figures {
  durationS: number;
  timeline: Timeline;
  /** Each port, followed by its stations. Only those to be plotted have `series`. */
  parties: PartyFigures[];
  /** The quietest stations, left out of `parties` because there are too many. Their ports still count them. */
  omitted: number;
  /** Over the ports in the scope, as in PortStatistics. */
  lost: number;
  discarded: number;
}

export interface AnalysisSubject {
  calls: {
    findings(scope: Scope, groupCount: number): FindingsSummary;
    /** Some of a group's findings, oldest first. */
    occasions(scope: Scope, key: string, first: number, count: number): Finding[];
    /** By port and address. */
    stations(scope: Scope): Required<Party>[];
    /** `plotted` holds keys of parties. If none of them is in the scope, the engine chooses. */
    figures(scope: Scope, plotted: string[]): Figures;
    /** The first frame from a time on, or else the last. One that starts a warning or an error by `troubleByUs` wins. */
    frameAt(scope: Scope, when: { timeUs: number; troubleByUs?: number }): number | undefined;
  };
}
