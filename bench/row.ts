export interface Figure {
  work: string;
  /** What was measured on each side, in words, such as `0.61 s, 92 MiB`. */
  ours: string;
  peer?: string;
  /** The number that is held to the targets. */
  value: number;
  unit: string;
  better: 'higher' | 'lower';
  must?: number;
  aim?: number;
}

/** Throws if the two sides did not get the same answer. Input files go in the folder, which all rows share. */
export type Row = (folder: string) => Promise<Figure[]>;

export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))]!;
}

export const median = (values: readonly number[]): number => percentile(values, 0.5);
