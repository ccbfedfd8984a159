import { type AnalyzedFrame, PROFILES, type Profile } from '../../src-shared/decode/analyzed-frame.ts';
import type { Direction, FrameRecord, Modulo } from '../../src-shared/frame/record.ts';
import { Column } from './column.ts';
import { damageFindings } from './damage.ts';

const RESPONSE = 0x01;
const MODULO_128 = 0x02;
const IDLE = 0x04;
const PROFILE_SHIFT = 4;

/** What the analysis knows about each frame beyond its record, in one byte a frame. */
export class Annotations {
  private readonly bits = new Column(Uint8Array);

  add(n: number, modulo: Modulo, profile: Profile): void {
    this.bits.set(n, (modulo === 128 ? MODULO_128 : 0) | (PROFILES.indexOf(profile) << PROFILE_SHIFT));
  }

  setDirection(n: number, direction: Direction): void {
    this.bits.set(n, (this.bits.get(n) & ~RESPONSE) | (direction === 'response' ? RESPONSE : 0));
  }

  setIdle(n: number): void {
    this.bits.set(n, this.bits.get(n) | IDLE);
  }

  isIdle(n: number): boolean {
    return (this.bits.get(n) & IDLE) !== 0;
  }

  describe(n: number, record: FrameRecord): AnalyzedFrame {
    const bits = this.bits.get(n);
    return {
      n,
      record,
      direction: bits & RESPONSE ? 'response' : 'command',
      directionInferred: record.direction === undefined || record.directionInferred === true,
      modulo: bits & MODULO_128 ? 128 : 8,
      profile: PROFILES[bits >> PROFILE_SHIFT]!,
      idle: (bits & IDLE) !== 0,
      findings: damageFindings(record),
    };
  }

  forgetBefore(n: number): void {
    this.bits.forgetBefore(n);
  }
}
