// How the figures are written, and the columns of the tables.
import type { PartyFigures } from '../../src-shared/api/analysis.ts';
import { formatDuration } from '../../src-shared/base/text.ts';
import { SHOWN_TYPES } from '../../src-shared/decode/frame-fields.ts';
import type { Distribution } from '../../src-shared/decode/statistics.ts';
import { partyLabel, terminalName } from '../state/analysis.ts';
import type { Tone } from '../theme/theme.ts';
import type { Column } from '../ui/table.ts';

export type Format = (value: number) => string;
type PartyColumn = Column<PartyFigures>;

export const UNKNOWN = '–';

const brief = (value: number): number => Number(value.toPrecision(3));
export const whole: Format = (value) => Math.round(value).toLocaleString('en-US');
export const percent: Format = (share) => `${brief(100 * share)} %`;
export const bitRate: Format = (bps) => (bps < 1000 ? `${brief(bps)} bit/s` : `${brief(bps / 1000)} kbit/s`);

function figure(
  label: string,
  get: (party: PartyFigures) => number | undefined,
  format = whole,
  tone?: Tone,
): PartyColumn {
  return {
    label,
    kind: 'figure',
    value: (party) => get(party) ?? -1,
    text: (party) => (get(party) === undefined ? UNKNOWN : format(get(party)!)),
    tone: (party) => (get(party) ? tone : undefined),
  };
}

function spread(get: (party: PartyFigures) => Distribution | undefined): PartyColumn[] {
  const labels = { min: 'Least', p50: 'Median', mean: 'Mean', p90: '90 %', p99: '99 %', max: 'Most' };
  return Object.entries(labels).map(([key, label]) =>
    figure(label, (party) => get(party)?.[key as keyof Distribution], formatDuration),
  );
}

const TRAFFIC = [
  figure('Frames', (party) => party.frames),
  figure('Utilisation', (party) => party.utilisation, percent),
  figure('Goodput', (party) => party.goodputBps, bitRate),
  figure('Data bytes', (party) => party.goodputBytes),
  figure('Damaged', (party) => party.damaged, whole, 'error'),
  figure('Error rate', (party) => party.errorRate, percent, 'error'),
  figure('Resent', (party) => party.retransmissions, whole, 'warning'),
  figure('Resent rate', (party) => party.retransmissionRate, percent, 'warning'),
  figure('Polls', (party) => party.polls),
  figure('Unanswered', (party) => party.unansweredPolls, whole, 'warning'),
];

export interface Table {
  label: string;
  meaning: string;
  columns: PartyColumn[];
  isNarrow?: boolean;
}

/** A table of times is left out where no party has any. */
export function tablesFor(parties: PartyFigures[], hasTimes: boolean): Table[] {
  const party: PartyColumn = {
    label: 'Station',
    value: (row) => parties.indexOf(row),
    text: (row) => [partyLabel(row), terminalName(row)].filter(Boolean).join(' '),
  };
  const types = SHOWN_TYPES.filter((type) => parties.some(({ byType }) => byType[type]));
  const timing = (label: string, meaning: string, key: 'responseMs' | 'pollCycleMs'): Table[] =>
    hasTimes && parties.some((row) => row[key])
      ? [{ label, meaning, columns: spread((row) => row[key]), isNarrow: true }]
      : [];
  return [
    { label: 'Traffic', meaning: 'Goodput counts data once, however often it was sent.', columns: TRAFFIC },
    ...timing('Response time', 'From a poll to the first frame of its answer.', 'responseMs'),
    ...timing('Poll cycle', 'From one poll of a station to its next.', 'pollCycleMs'),
    {
      label: 'Frames by type',
      meaning: 'A damaged frame has no type.',
      columns: [
        figure('Commands', (row) => row.commands),
        figure('Responses', (row) => row.responses),
        ...types.map((type) => figure(type === 'UNDEFINED' ? 'Undefined' : type, (row) => row.byType[type] ?? 0)),
      ],
    },
  ].map((table) => ({ ...table, columns: [party, ...table.columns] }));
}
