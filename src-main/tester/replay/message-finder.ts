// The messages that one station's I-frames carry: each once, and in the order of their numbers.
import { sameBytes } from '../../../src-shared/base/bytes.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { infoOf, sequenceDistance, type Control } from '../../../src-shared/frame/control.ts';
import type { Modulo } from '../../../src-shared/frame/record.ts';

/** In place of a frame number, for a message that the numbering shows but the capture does not have whole. */
const HOLE = 0;

export class MessageFinder {
  retransmitted = 0;
  modulo: Modulo = 8;
  /** Frame numbers, of the numberings that have ended. */
  private readonly earlier: number[] = [];
  private current: number[] = [];
  /** The message last seen with each N(S). */
  private readonly recent = new Map<number, Uint8Array>();
  /** Unknown in a capture that starts on a link which is up. */
  private nextNs: number | undefined;
  private isStartKnown = false;

  /** The link's counts have been set to 0. */
  reset(): void {
    for (const n of this.current) this.earlier.push(n);
    this.current = [];
    this.recent.clear();
    this.nextNs = 0;
    this.isStartKnown = true;
  }

  /** Takes an intact I-frame. */
  add({ n, record, modulo }: AnalyzedFrame, control: Control): void {
    const ns = control.ns!;
    const info = Uint8Array.from(infoOf(record.bytes, control));
    const ahead = sequenceDistance(this.nextNs ?? ns, ns, modulo);
    // Where it stands if it is an old frame. No window is wide enough for the very next number to be one.
    const place = this.current.length + ahead - modulo;
    const last = this.recent.get(ns);
    this.modulo = modulo;
    this.recent.set(ns, info);

    if (ahead > 0 && this.current[place] === HOLE) this.current[place] = n;
    else if (ahead > 0 && place >= 0 && last && sameBytes(last, info)) this.retransmitted++;
    else if (place < 0 && !this.isStartKnown && ahead > modulo / 2) this.current.unshift(n, ...holes(-place - 1));
    else {
      this.current.push(...holes(ahead), n);
      this.nextNs = (ns + 1) % modulo;
    }
  }

  finish(): { frames: number[]; missing: number } {
    this.reset();
    const frames = this.earlier.filter((n) => n !== HOLE);
    return { frames, missing: this.earlier.length - frames.length };
  }
}

function holes(count: number): number[] {
  return new Array<number>(count).fill(HOLE);
}
