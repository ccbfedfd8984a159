import type { Tone } from '../theme/theme.ts';

export interface Column<Row> {
  label: string;
  /** What the cell shows and sorts by. */
  value(row: Row): string | number;
  /** The cell's text, where that is not the value itself. */
  text?(row: Row): string;
  tone?(row: Row): Tone | undefined;
  /** Figures stand right, and both they and codes are set in the fixed-width face. */
  kind?: 'figure' | 'code';
  total?: string;
  /** Room for its longest value, so that a live table does not shift as values come and go. */
  minWidthPx?: number;
}
