// The big captures that the benchmarks read. They are seeded, so every run gets the same bytes.
import { closeSync, existsSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ByteWriter } from '../src-main/capture/byte-writer.ts';
import { pcap } from '../src-main/capture/exporters/pcap.ts';
import { PcapngWriter } from '../src-main/capture/pcapng/writer.ts';
import { SeededRandom } from '../src-shared/base/random.ts';
import { type FrameSpec, encodeFrame } from '../src-shared/frame/control.ts';
import { type Direction, type FrameRecord, opposite } from '../src-shared/frame/record.ts';
import { SnaUnits } from './sna-units.ts';

/** How likely a turn is to bring one to three I-frames: they make 5 % of the frames, or half. */
const DATA_CHANCE = { polls: 0.026, sna: 1 / 3 };
export type Mix = keyof typeof DATA_CHANCE;

export interface Input {
  mix: Mix;
  /** pcap has no directions, so they must be worked out. */
  format: 'pcap' | 'pcapng';
  frames: number;
}

export const ADDRESSES = [0xc1, 0xc2, 0xc3, 0xc4, 0xc5, 0xc6];
const SEED = 1;
const START_US = Date.UTC(2026, 0, 14, 9, 30) * 1000;
const BYTE_US = 8e6 / 64_000;
/** FCS and two flags. */
const FRAMING_BYTES = 4;
const TURNAROUND_US = { command: [2000, 6000], response: [800, 1200] } as const;
const MISSED_POLL = { chance: 1 / 20_000, t1Us: 1_000_000 };
const WRITE_BYTES = 1024 * 1024;

/** A half-duplex multidrop line, which was up before the capture began. Now and then a poll goes unanswered. */
class Line {
  private readonly random = new SeededRandom(SEED);
  private readonly units = new SnaUnits(this.random);
  private timeUs = START_US;

  constructor(private readonly dataChance: number) {}

  *frames(): Generator<FrameRecord, never> {
    const drops = ADDRESSES.map((address) => ({ address, sent: { command: 0, response: 0 } }));
    for (;;) {
      for (const { address, sent } of drops) {
        const isMissed = this.random.chance(MISSED_POLL.chance);
        yield* this.turn(address, sent, 'command', isMissed ? 0 : this.dataChance);
        if (isMissed) this.timeUs += MISSED_POLL.t1Us;
        else yield* this.turn(address, sent, 'response', this.dataChance);
      }
    }
  }

  private turn(address: number, sent: Record<Direction, number>, way: Direction, dataChance: number): FrameRecord[] {
    const [shortestUs, longestUs] = TURNAROUND_US[way];
    this.timeUs += this.random.integer(shortestUs, longestUs);
    const nr = sent[opposite(way)] % 8;
    if (!this.random.chance(dataChance)) return [this.send({ type: 'RR', address, nr, pf: true }, way)];
    const count = this.random.integer(1, 3);
    return Array.from({ length: count }, (_, i) => {
      const info = this.units.next(way);
      return this.send({ type: 'I', address, ns: sent[way]++ % 8, nr, pf: i === count - 1, info }, way);
    });
  }

  private send(spec: FrameSpec, direction: Direction): FrameRecord {
    const bytes = encodeFrame(spec);
    this.timeUs += (bytes.length + FRAMING_BYTES) * BYTE_US;
    return { kind: 'frame', timeUs: this.timeUs, port: '0', direction, bytes, fcs: 'good' };
  }
}

/** Writes the capture into the folder, unless it is there already, and returns its path. */
export function captureFile(folder: string, { mix, format, frames }: Input): string {
  const path = join(folder, `${mix}-${frames}.${format}`);
  if (existsSync(path)) return path;
  const file = openSync(`${path}.part`, 'w');
  const out = new ByteWriter();
  const exporter = format === 'pcap' ? pcap(out) : new PcapngWriter(out);
  const line = new Line(DATA_CHANCE[mix]).frames();
  for (let n = 1; n <= frames; n++) {
    const record = line.next().value;
    const direction = record.direction!;
    exporter.frame({
      n,
      record,
      direction,
      directionInferred: false,
      modulo: 8,
      profile: 'sna',
      idle: false,
      findings: [],
    });
    if (out.length >= WRITE_BYTES || n === frames) writeFileSync(file, out.take());
  }
  closeSync(file);
  renameSync(`${path}.part`, path);
  return path;
}
