// Goodput on a clean simulated line. Each figure is the lowest share over every line, window and sender of its kind.
import { measureGoodput } from '../../test/simulation/goodput.ts';
import type { Figure } from '../row.ts';

const LINES = [
  { rateBps: 9600, delayMs: 0 },
  { rateBps: 64_000, delayMs: 5 },
  { rateBps: 64_000, delayMs: 50 },
  { rateBps: 2_048_000, delayMs: 1 },
  { rateBps: 2_048_000, delayMs: 5 },
];
const WINDOWS = [1, 2, 3, 7, 15, 127];

const KINDS = [
  { name: 'by turns', duplex: 'half', senders: ['primary', 'secondary', 'both'], windows: WINDOWS },
  {
    name: 'simultaneous, one end sending',
    duplex: 'simultaneous',
    senders: ['primary', 'secondary'],
    windows: WINDOWS,
  },
  {
    name: 'simultaneous, both sending, windows 7–127',
    duplex: 'simultaneous',
    senders: ['both'],
    windows: [7, 15, 127],
  },
  { name: 'simultaneous, both sending, windows 1–3', duplex: 'simultaneous', senders: ['both'], windows: [1, 2, 3] },
];
/** Rounding apart, nothing can beat a bound that is right. */
const HIGHEST_SHARE = 1.0001;

function figureOf({ name, duplex, senders, windows }: (typeof KINDS)[number]): Figure {
  const results = LINES.flatMap((line) =>
    windows.flatMap((window) =>
      senders.map((sender) => ({
        setUp: `${line.rateBps} bit/s, ${line.delayMs} ms, window ${window}, from ${sender}`,
        ...measureGoodput({ ...line, duplex, window, sender }),
      })),
    ),
  ).sort((a, b) => a.share - b.share);
  const [worst, best] = [results[0]!, results.at(-1)!];
  if (best.share > HIGHEST_SHARE) throw new Error(`the bound is wrong for ${best.setUp}, ${name}`);
  const ofIdeal = 100 * Math.min(...results.map(({ shareOfIdeal }) => shareOfIdeal));
  return {
    work: `Goodput, ${name}`,
    ours: `the lowest of ${results.length}: ${worst.setUp}`,
    peer: duplex === 'half' ? 'The bound' : `The bound; at least ${ofIdeal.toFixed(0)} % of a link without polls`,
    ...{ value: 100 * worst.share, unit: ' %', better: 'higher', must: 95, aim: 99 },
  };
}

export default (): Promise<Figure[]> => Promise.resolve(KINDS.map(figureOf));
