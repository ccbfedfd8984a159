import { hexByte } from '../../src-shared/base/hex.ts';
import { STATUSES } from '../../src-shared/status/codes.ts';
import {
  formatErrorRate,
  type MessageCounts,
  type PortSnapshot,
  type TerminalSnapshot,
} from '../../src-shared/status/snapshot.ts';
import { ROLE_NAMES, STATE_TONES, formatLoad } from '../ports/words.ts';
import type { Tone } from '../theme/theme.ts';
import type { Column } from '../ui/table.ts';

function countColumn<Row>(label: string, value: (row: Row) => number, toneIfAny?: Tone): Column<Row> {
  return {
    label,
    kind: 'figure',
    value,
    text: (row) => value(row).toLocaleString('en-US'),
    tone: (row) => (value(row) > 0 ? toneIfAny : undefined),
  };
}

export function terminalColumns(terminals: TerminalSnapshot[]): Column<TerminalSnapshot>[] {
  const sum = (key: keyof MessageCounts): number => terminals.reduce((total, terminal) => total + terminal[key], 0);
  const totals = { received: sum('received'), sent: sum('sent'), errors: sum('errors') };
  const messages = (label: string, key: keyof MessageCounts, toneIfAny?: Tone): Column<TerminalSnapshot> => ({
    ...countColumn(label, (terminal: TerminalSnapshot) => terminal[key], toneIfAny),
    total: totals[key].toLocaleString('en-US'),
  });
  return [
    { label: 'ZLU', kind: 'code', value: ({ config }) => config.zlu },
    { label: 'Port', kind: 'code', value: ({ config }) => config.port },
    {
      label: 'Addr',
      kind: 'code',
      value: ({ config }) => config.station.address,
      text: ({ config }) => hexByte(config.station.address),
    },
    { label: 'Terminal', value: ({ config }) => config.name, total: 'Message totals' },
    messages('Rx.Mes', 'received'),
    messages('Tx.Mes', 'sent'),
    messages('Error', 'errors', 'error'),
    {
      label: 'E.Rate',
      kind: 'figure',
      value: ({ errors, received, sent }) => errors / Math.max(1, received + sent),
      text: formatErrorRate,
      total: formatErrorRate(totals),
    },
    countColumn('Queued', ({ queued }) => queued),
    { label: 'State', value: ({ state }) => state, tone: ({ state }) => STATE_TONES[state], minWidthPx: 120 },
    {
      label: 'Last status',
      value: ({ lastStatus }) => (lastStatus && lastStatus !== 'IO_OK' ? STATUSES[lastStatus].text : ''),
    },
  ];
}

export const PORT_COLUMNS: Column<PortSnapshot>[] = [
  { label: 'Port', kind: 'code', value: ({ config }) => config.name },
  { label: 'Role', value: ({ role }) => ROLE_NAMES[role] },
  { label: 'Line', value: ({ description }) => description },
  { label: 'Load', kind: 'figure', value: ({ load }) => load.at(-1) ?? 0, text: ({ load }) => formatLoad(load) },
  countColumn('Frames received', (port) => port.framesReceived),
  countColumn('Frames sent', (port) => port.framesSent),
  countColumn('Damaged', (port) => port.framesDamaged, 'error'),
  countColumn('Lost', (port) => port.framesLost, 'error'),
  {
    label: 'State',
    value: ({ unavailable, lentTo }) => (unavailable ? 'Unavailable' : lentTo ? 'Under test' : 'Ready'),
    tone: ({ unavailable }) => (unavailable ? 'error' : undefined),
  },
];
