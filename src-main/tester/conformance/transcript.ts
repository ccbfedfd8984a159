// The frames of one case, for its result.
import { NO_BYTES } from '../../../src-shared/base/bytes.ts';
import { toHex } from '../../../src-shared/base/hex.ts';
import { counted } from '../../../src-shared/base/text.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { summarize } from '../../../src-shared/decode/summary.ts';
import { infoOf, parseControl } from '../../../src-shared/frame/control.ts';
import type { FrameRecord, Modulo } from '../../../src-shared/frame/record.ts';
import type { CaseFrame, CaseResult } from '../../../src-shared/tester/conformance.ts';
import type { TestFrame } from '../test-line.ts';
import { nameOf } from './turn.ts';

const MOST_FRAMES = 200;
/** A longer information field has its length spelled out. */
const EVIDENT_LENGTH = 8;

/** A frame as it stands. The analyzer's findings would only report the faults that a test makes on purpose. */
export function unanalyzed(n: number, record: FrameRecord, modulo: Modulo): AnalyzedFrame {
  const direction = record.direction!;
  return { n, record, direction, directionInferred: false, modulo, profile: 'plain', idle: false, findings: [] };
}

export class Transcript {
  private frames: CaseFrame[] = [];
  private framesOmitted = 0;

  add(frame: TestFrame, from: CaseFrame['from'], modulo: Modulo): void {
    const { n, timeMs, direction: dir, bytes } = frame;
    const time = Math.round(timeMs * 1000) / 1e6;
    const words = summarize(unanalyzed(n, { ...frame, kind: 'frame', timeUs: 0, port: '' }, modulo));
    const control = frame.damage ? undefined : parseControl(bytes, modulo, dir);
    const infoLength = control ? infoOf(bytes, control).length : 0;
    const size = infoLength > EVIDENT_LENGTH && counted(infoLength, 'byte');
    const summary = [control && nameOf({ frame, control, info: NO_BYTES }), size, words].filter(Boolean).join(' · ');
    this.frames.push({ n, time, dir, from, bytes: toHex(bytes), summary });
    if (this.frames.length <= MOST_FRAMES) return;
    this.frames.shift();
    this.framesOmitted++;
  }

  /** Everything since the last call. */
  take(): Pick<CaseResult, 'frames' | 'framesOmitted'> {
    const taken = { frames: this.frames.sort((a, b) => a.n - b.n), framesOmitted: this.framesOmitted };
    this.frames = [];
    this.framesOmitted = 0;
    return taken;
  }
}
