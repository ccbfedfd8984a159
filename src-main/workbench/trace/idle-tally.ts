import { hexByte } from '../../../src-shared/base/hex.ts';
import { counted, formatDuration } from '../../../src-shared/base/text.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';

const MAX_NAMED_STATIONS = 4;

/** What a run of idle frames amounts to. It takes them in order, so a growing run is never read twice. */
export class IdleTally {
  frames = 0;
  private polls = 0;
  readonly addresses = new Set<number>();
  private readonly pollTimesUs = new Map<string, number>();
  private fastestUs = Infinity;
  private slowestUs = -Infinity;

  add({ record, direction }: AnalyzedFrame): void {
    this.frames++;
    this.addresses.add(record.bytes[0]!);
    if (direction === 'command') {
      this.polls++;
      this.pollTimesUs.set(record.port, record.timeUs);
      return;
    }
    const pollUs = this.pollTimesUs.get(record.port);
    if (pollUs === undefined) return;
    this.pollTimesUs.delete(record.port);
    this.fastestUs = Math.min(this.fastestUs, record.timeUs - pollUs);
    this.slowestUs = Math.max(this.slowestUs, record.timeUs - pollUs);
  }

  /** Until all `frames` of the run are tallied, it says only what is certain. */
  summary(frames: number, durationUs: number): string {
    const duration = formatDuration(Math.max(0, durationUs) / 1000);
    if (this.frames < frames) return `${counted(frames, 'idle frame')} · ${duration}`;
    const count = this.polls > 0 ? counted(this.polls, 'idle poll') : counted(frames, 'idle response');
    const response = this.slowestUs >= 0 ? [`response ${this.responseRange()}`] : [];
    return [count, this.stations(), duration, ...response].join(' · ');
  }

  private stations(): string {
    if (this.addresses.size > MAX_NAMED_STATIONS) return counted(this.addresses.size, 'station');
    return [...this.addresses].map(hexByte).sort().join(' ');
  }

  private responseRange(): string {
    const fastest = formatDuration(Math.max(0, this.fastestUs) / 1000);
    const slowest = formatDuration(this.slowestUs / 1000);
    if (fastest === slowest) return slowest;
    return `${slowest.endsWith(' ms') ? fastest.replace(' ms', '') : fastest}–${slowest}`;
  }
}
