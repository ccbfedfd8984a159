import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BitDeframer, type BorrowFrame } from '../../src-main/line/bit-deframer.ts';
import { encodeBits } from '../../src-main/line/bit-encoder.ts';
import { SeededRandom } from '../../src-shared/base/random.ts';
import type { Statistics } from '../../src-shared/decode/statistics.ts';
import { type Cost, describeCost, eachLineOf, medianCosts, zscope } from '../files/timing.ts';
import { type Figure, median } from '../row.ts';

const FRAMES = 500_000;
const INFO_BYTES = 256;
const PIECE_BYTES = 1 << 16;
const RUNS = 5;

/** The good frames, the bad ones and the sum of the last byte of each good one; then the seconds taken. */
type Outcome = [good: number, bad: number, sum: number, seconds: number];

/** One station and its primary take turns to send an I-frame of random bytes. In noise, the headers are random too. */
function lineBits(isNoise = false): Uint8Array {
  const random = new SeededRandom(1);
  const frames = Array.from({ length: FRAMES }, (_, i) => {
    const bytes = new Uint8Array(2 + INFO_BYTES);
    for (let at = isNoise ? 0 : 2; at < bytes.length; at++) bytes[at] = random.integer(0, 255);
    const [ns, nr] = [(i >> 1) & 7, ((i + 1) >> 1) & 7];
    if (!isNoise) bytes.set([0xc1, (nr << 5) | 0x10 | (ns << 1)]);
    return { bytes };
  });
  return encodeBits(frames, 'nrz').levels;
}

function deframed(levels: Uint8Array): Outcome {
  let [good, bad, sum] = [0, 0, 0];
  const startMs = performance.now();
  const takeGood: BorrowFrame = (block, _, end) => {
    good++;
    sum += block[end - 1]!;
  };
  const deframer = new BitDeframer('nrz', () => bad++, takeGood);
  for (let at = 0; at < levels.length; at += PIECE_BYTES) deframer.push(levels.subarray(at, at + PIECE_BYTES));
  return [good, bad, sum, (performance.now() - startMs) / 1000];
}

async function wholeCosts(file: string, peer: string): Promise<[Cost, Cost]> {
  const stats = zscope('stats', file, '--from', 'raw', '--json');
  let counted: Statistics | undefined;
  await eachLineOf(stats, (line) => (counted = JSON.parse(line) as Statistics));
  if (counted?.frames !== FRAMES || counted.badFcs !== 0) throw new Error(`stats counted ${counted?.frames} frames`);
  return medianCosts(stats, [peer, file]);
}

export default async function deframe(folder: string): Promise<Figure[]> {
  const [file, peer] = [join(folder, 'line.raw'), join(folder, 'spandsp-deframer')];
  const levels = lineBits();
  writeFileSync(file, levels);
  execFileSync('gcc', ['-O2', join(import.meta.dirname, '../files/spandsp-deframer.c'), '-o', peer, '-lspandsp']);

  const runs = Array.from({ length: RUNS }, () => {
    const ours = deframed(levels);
    const theirs = execFileSync(peer, [file], { encoding: 'utf8' }).split(' ').map(Number) as Outcome;
    const [ourAnswer, theirAnswer] = [ours, theirs].map((outcome) => outcome.slice(0, 3).join());
    if (ourAnswer !== theirAnswer || ours[0] !== FRAMES) throw new Error(`we got ${ourAnswer}, spandsp ${theirAnswer}`);
    return { ours: ours[3], theirs: theirs[3] };
  });
  const gigabits = (side: 'ours' | 'theirs'): number =>
    (levels.length * 8) / 1e9 / median(runs.map((run) => run[side]));

  const [ourCost, peerCost] = await wholeCosts(file, peer);
  writeFileSync(file, lineBits(true));
  const [ourNoiseCost, peerNoiseCost] = await wholeCosts(file, peer);

  const ratio = { unit: '×', better: 'higher', aim: 5 } as const;
  return [
    {
      work: 'Line bits to checked frames, in process',
      ours: `${gigabits('ours').toFixed(2)} Gbit/s`,
      peer: `spandsp ${gigabits('theirs').toFixed(2)} Gbit/s`,
      ...{ value: gigabits('ours') / gigabits('theirs'), must: 3, ...ratio },
    },
    {
      work: 'The same as the whole `zscope stats --from raw`',
      ours: describeCost(ourCost),
      peer: `spandsp ${describeCost(peerCost)}`,
      ...{ value: peerCost.seconds / ourCost.seconds, must: 2, ...ratio },
    },
    {
      work: 'The same with random addresses and control fields too',
      ours: describeCost(ourNoiseCost),
      peer: `spandsp ${describeCost(peerNoiseCost)}`,
      ...{ value: peerNoiseCost.seconds / ourNoiseCost.seconds, must: 2, ...ratio },
    },
  ];
}
