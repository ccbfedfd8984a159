// What is plotted, and how uPlot draws it.
import type uPlot from 'uplot';
import { formatDuration } from '../../src-shared/base/text.ts';
import type { Series } from '../../src-shared/decode/statistics.ts';
import { token } from '../theme/theme.ts';
import { bitRate, type Format, percent, whole } from './figures.ts';

export interface Measure {
  key: keyof Series;
  title: string;
  format: Format;
  /** The top of a plot that holds only zeros. */
  leastTop: number;
  /** It is an amount divided by the step's length, so a step that has not ended reads too low. */
  isRate?: boolean;
}

export const MEASURES: Measure[] = [
  { key: 'utilisation', title: 'Utilisation', format: percent, leastTop: 0.01, isRate: true },
  { key: 'goodputBps', title: 'Goodput', format: bitRate, leastTop: 10, isRate: true },
  { key: 'errors', title: 'Errors and warnings', format: whole, leastTop: 2 },
  { key: 'responseMs', title: 'Response time', format: formatDuration, leastTop: 1 },
];

/** One for each of MAX_PLOTTED lines. They differ in their dashes as well as their colours. */
export const PENS = [
  { colour: 'text-muted', dash: [] },
  { colour: 'accent', dash: [7, 3] },
  { colour: 'warning', dash: [2, 2] },
  { colour: 'response', dash: [9, 3, 2, 3] },
  { colour: 'error', dash: [4, 5] },
  { colour: 'text', dash: [14, 4] },
];

const WHOLE_STEPS = Array.from({ length: 10 }, (_, power) => [1, 2, 5].map((digit) => digit * 10 ** power)).flat();
const TIME_STEPS_S = [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30].concat(
  [1, 2, 5, 10, 20, 30].map((minutes) => 60 * minutes),
  [1, 2, 6, 12, ...WHOLE_STEPS.map((days) => 24 * days)].map((hours) => 3600 * hours),
);

/** Exact, since two neighbouring ticks must not read alike. */
export function timeLabel(seconds: number): string {
  if (seconds < 120) return `${Number(seconds.toFixed(2))} s`;
  const parts = { h: Math.floor(seconds / 3600), min: Math.floor(seconds / 60) % 60, s: Math.floor(seconds % 60) };
  return Object.entries(parts)
    .flatMap(([unit, count]) => (count ? [`${count} ${unit}`] : []))
    .join(' ');
}

/** It reads the theme's tokens, so an effect that calls it runs again when the theme changes. */
export function plotOptions(
  { key, format, leastTop }: Measure,
  lineCount: number,
): Omit<uPlot.Options, 'width' | 'height'> {
  const axis: uPlot.Axis = {
    stroke: token('text-muted'),
    font: `11px ${token('font-text')}`,
    grid: { stroke: token('border'), width: 1 },
    ticks: { show: false },
    gap: 4,
  };
  const lines = PENS.slice(0, lineCount).map(({ colour, dash }, pen): uPlot.Series => {
    const stroke = token(colour);
    // A response time between two steps without one has no line to it.
    const points = { show: key === 'responseMs', size: 3, width: 0, fill: stroke };
    // The first is usually a port's total, which stands behind its stations.
    const area = pen === 0 && key !== 'responseMs' && { fill: token('border'), width: 0.75 };
    return { stroke, width: 1.5, ...area, dash: dash.map((px) => px * devicePixelRatio), points };
  });
  return {
    padding: [8, 18, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false }, points: { size: 6 } },
    scales: { x: { time: false }, y: { range: (_, __, max) => [0, Math.max(leastTop, 1.08 * (max ?? 0))] } },
    axes: [
      { ...axis, size: 22, space: 75, incrs: TIME_STEPS_S, values: (_, ticks) => ticks.map(timeLabel) },
      {
        ...axis,
        size: 70,
        space: 24,
        ...(key === 'errors' && { incrs: WHOLE_STEPS }),
        values: (_, ticks) => ticks.map(format),
      },
    ],
    series: [{}, ...lines],
  };
}
