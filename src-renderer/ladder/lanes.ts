// Where each station's column stands.
import type { Party } from '../../src-shared/api/analysis.ts';

type Station = Required<Party>;

export const PRIMARY_X = 26;
/** Between the primary and the first secondary, where the arrows have their labels. */
export const LABEL_SPAN_PX = 124;
const END_MARGIN_PX = 12;
const PITCH_PX = { least: 19, comfortable: 34, most: 104 };
const FIXED_PX = PRIMARY_X + LABEL_SPAN_PX + END_MARGIN_PX;
/** The notes keep half of the room until the columns get tight, and never have less than this. */
const LEAST_NOTES_PX = 130;

export interface Lane {
  x: number;
  /** Absent from the last column when it stands for all the stations that have no room. */
  station?: Station;
}

export interface Lanes {
  lanes: Lane[];
  pitchPx: number;
  widthPx: number;
}

const isSame = (a: Party | undefined, b: Party): boolean => a?.port === b.port && a.address === b.address;

/** Every station has a column if they all fit beside the notes in `sharedPx`. Otherwise those on screen have. */
export function layOutLanes(stations: Station[], onScreen: Party[], sharedPx: number): Lanes {
  const wantedPx = Math.max(sharedPx / 2 - FIXED_PX, stations.length * PITCH_PX.comfortable);
  const spreadPx = Math.max(0, Math.min(wantedPx, sharedPx - LEAST_NOTES_PX - FIXED_PX));
  const capacity = Math.max(2, Math.floor(spreadPx / PITCH_PX.least + 0.5));
  const isOnScreen = (station: Station): boolean => onScreen.some((party) => isSame(station, party));
  const shown: (Station | undefined)[] =
    stations.length <= capacity ? stations : [...stations.filter(isOnScreen).slice(0, capacity - 1), undefined];
  const slots = Math.max(1, Math.min(stations.length, capacity));
  const pitchPx = Math.floor(Math.max(PITCH_PX.least, Math.min(PITCH_PX.most, spreadPx / (slots - 0.5))));
  const xOf = (slot: number): number => PRIMARY_X + LABEL_SPAN_PX + slot * pitchPx;
  return {
    lanes: shown.map((station, slot) => ({ station, x: xOf(station ? slot : slots - 1) })),
    pitchPx,
    widthPx: xOf(slots - 1) + Math.ceil(pitchPx / 2) + END_MARGIN_PX,
  };
}

/** Undefined for an address that is no known station's, as in a damaged frame. */
export function laneOf({ lanes }: Lanes, party: Party): Lane | undefined {
  return lanes.find(({ station }) => isSame(station, party)) ?? lanes.find(({ station }) => !station);
}
