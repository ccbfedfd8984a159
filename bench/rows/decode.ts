import { races } from '../files/listing.ts';
import { describeCost } from '../files/timing.ts';
import type { Figure } from '../row.ts';

export default async function decode(folder: string): Promise<Figure[]> {
  const figures: Figure[] = [];
  let memoryShare = 0;
  for await (const { title, ours, peer } of races(folder)) {
    memoryShare = Math.max(memoryShare, ours.peakMiB / peer.peakMiB);
    figures.push({
      work: `\`zscope decode\`, 1 million frames, ${title}`,
      ours: describeCost(ours),
      peer: `tshark ${describeCost(peer)}`,
      ...{ value: peer.seconds / ours.seconds, unit: '×', better: 'higher', must: 3, aim: 10 },
    });
  }
  const work = "Its memory as a share of tshark's, at worst";
  return [...figures, { work, ours: '', value: memoryShare, unit: '×', better: 'lower', must: 1 }];
}
