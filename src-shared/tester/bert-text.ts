// A BERT's result in words.
import { counted, percent } from '../base/text.ts';
import type { BertResult } from './tools.ts';

export function formatRate(rate: number): string {
  return rate === 0 ? '0' : rate.toExponential(1);
}

function describeBitErrorRate({ good, frames, bitErrorRate, bitErrorRateRange: [low, high] }: BertResult): string {
  if (good === frames) return `0 (below ${formatRate(high)}, with 95 % confidence)`;
  if (high === 1) return `above ${formatRate(low)}: every frame failed, and shorter ones may measure it`;
  return `${formatRate(bitErrorRate)} (${formatRate(low)} to ${formatRate(high)}, with 95 % confidence)`;
}

/** A label and its text for each line of the report. None if no frame was sent. */
export function bertRows(result: BertResult): [label: string, text: string][] {
  const { frames, good, bitErrorRateOut: out, bitErrorRateBack: back, roundTripMs: trip } = result;
  if (frames === 0) return [];
  const fates = (['good', 'damaged', 'altered', 'lost', 'late'] as const).filter(
    (fate) => fate === 'good' || result[fate] > 0,
  );
  const ms = (value: number): string => value.toFixed(value < 10 ? 2 : 1);
  const rows: [string, string | false][] = [
    ['Pattern', `PRBS 2^${result.pattern}-1, ${counted(result.frameBytes, 'byte')} a frame`],
    [
      'Frames',
      `${frames.toLocaleString('en-US')} sent: ${fates.map((fate) => counted(result[fate], fate, fate)).join(', ')}`,
    ],
    ['Frame error rate', percent(result.frameErrorRate)],
    [
      'Bit errors',
      `${good < frames ? 'at least ' : ''}${result.bitErrors.toLocaleString('en-US')} in ${counted(result.bits, 'bit')}`,
    ],
    ['Bit error rate', describeBitErrorRate(result)],
    [
      'Each way',
      good < frames && out !== undefined && back !== undefined && `${formatRate(out)} out, ${formatRate(back)} back`,
    ],
    [
      'Errored seconds',
      `${result.erroredSeconds} of ${Math.max(1, result.erroredSeconds, Math.round(result.seconds))}`,
    ],
    ['Round trip', trip !== undefined && `${ms(trip.min)} ms least, ${ms(trip.mean)} mean, ${ms(trip.max)} most`],
  ];
  return rows.flatMap(([label, text]) => (text ? [[label, text] as [string, string]] : []));
}

export function bertLines(result: BertResult): string[] {
  return bertRows(result).map(([label, text]) => `${label.padEnd(17)} ${text}`);
}
