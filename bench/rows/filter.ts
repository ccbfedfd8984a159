import { races } from '../files/listing.ts';
import { describeCost } from '../files/timing.ts';
import type { Figure } from '../row.ts';

/** What goes to one LU of one station. */
const FILTER = { ours: 'address == 0xc3 && sna.daf == 7', peer: 'sdlc.address == 0xc3 && sna.th.daf == 7' };

export default async function filter(folder: string): Promise<Figure[]> {
  const figures: Figure[] = [];
  for await (const { title, ours, peer } of races(folder, FILTER)) {
    figures.push({
      work: `\`zscope decode --filter\`, 1 million frames, ${title}`,
      ours: describeCost(ours),
      peer: `tshark ${describeCost(peer)}`,
      ...{ value: peer.seconds / ours.seconds, unit: '×', better: 'higher', must: 5, aim: 10 },
    });
  }
  return figures;
}
