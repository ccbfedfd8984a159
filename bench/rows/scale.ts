import { MIX_TITLES } from '../files/listing.ts';
import { costOf, describeCost, eachLineOf, medianCosts, zscope } from '../files/timing.ts';
import { captureFile } from '../inputs.ts';
import type { Figure } from '../row.ts';

const MANY_FRAMES = 10_000_000;

export default async function scale(folder: string): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const mix of ['polls', 'sna'] as const) {
    const decode = (frames: number, ...args: string[]) =>
      zscope('decode', captureFile(folder, { mix, format: 'pcap', frames }), ...args);
    const lastFrames: number[] = [];
    await eachLineOf(decode(MANY_FRAMES, '--filter', `n >= ${MANY_FRAMES}`), (line) => lastFrames.push(parseInt(line)));
    if (lastFrames.join() !== String(MANY_FRAMES)) throw new Error(`the listing ends in frames [${lastFrames.join()}]`);

    const [few] = await medianCosts(decode(MANY_FRAMES / 10));
    const many = await costOf(decode(MANY_FRAMES));
    const work = `\`zscope decode\`, 10 million frames, ${MIX_TITLES[mix]}`;
    const sides = { ours: describeCost(many), peer: `1 million: ${describeCost(few)}`, better: 'lower' } as const;
    figures.push(
      { work: `${work}: time`, ...sides, value: many.seconds / few.seconds, unit: '×', must: 12, aim: 10 },
      { work: `${work}: memory`, ...sides, value: many.peakMiB, unit: ' MiB', must: 400, aim: 200 },
    );
  }
  return figures;
}
