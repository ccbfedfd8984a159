import type { FrameRow, TraceRow } from '../../src-shared/api/trace.ts';
import { hexByte } from '../../src-shared/base/hex.ts';
import type { CaptureState } from '../../src-shared/api/captures.ts';
import { timeFormat, timeText } from './time.ts';

export interface TraceColumn {
  /** Also the class of its cells. */
  id: string;
  label: string;
  /** In characters of the fixed-width face. */
  width: number;
  figure?: boolean;
  text(this: void, row: FrameRow): string | number | undefined;
}

const MAX_PORT_CHARS = 14;

const DIRECTIONS = {
  command: { arrow: 'P → S', bit: 'P' },
  response: { arrow: 'P ← S', bit: 'F' },
} as const;

/** The columns before the summary, wide enough for the capture's last frame and for the times of `rows`. */
export function traceColumns(capture: CaptureState, withPort: boolean, rows: TraceRow[] = []): TraceColumn[] {
  const timeWidth = Math.max(7, ...rows.map((row) => timeText(row).length));
  const portWidth = Math.min(MAX_PORT_CHARS, Math.max(4, ...capture.ports.map(({ length }) => length)));
  return [
    { id: 'n', label: 'No.', width: Math.max(4, String(capture.lastFrame).length), figure: true, text: (row) => row.n },
    {
      id: 'time',
      label: timeFormat.value === 'delta' ? 'Delta' : 'Time',
      width: timeWidth,
      figure: true,
      text: timeText,
    },
    ...(withPort ? [{ id: 'port', label: 'Port', width: portWidth, text: (row: FrameRow) => row.port }] : []),
    { id: 'direction', label: 'Direction', width: 7, text: (row) => DIRECTIONS[row.direction].arrow },
    { id: 'address', label: 'Addr', width: 4, text: (row) => (row.address === undefined ? '' : hexByte(row.address)) },
    { id: 'type', label: 'Type', width: 5, text: (row) => (row.type === 'UNDEFINED' ? '?' : row.type) },
    { id: 'ns', label: 'N(S)', width: 3.5, figure: true, text: (row) => row.ns },
    { id: 'nr', label: 'N(R)', width: 3.5, figure: true, text: (row) => row.nr },
    { id: 'pf', label: 'P/F', width: 2.5, text: (row) => (row.pf ? DIRECTIONS[row.direction].bit : '') },
    { id: 'length', label: 'Len', width: 4.1, figure: true, text: (row) => row.length },
  ];
}
