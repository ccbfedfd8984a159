import { PF_BIT } from '../../src-shared/frame/control.ts';
import type { Modulo } from '../../src-shared/frame/record.ts';

const SNRM = 0x83;
const SNRME = 0xcf;
/** One odd frame is an illegal frame. This many in a row are a link whose mode setting the capture missed. */
const SIGNS_TO_OVERTURN = 3;
/** Modulo 8 cannot count this far in the first control byte without N(R) and P/F happening to count along. */
const LONG_COUNT = 20;
/** A link of modulo 128 would have shown a long count, or a supervisory frame, within this many I-frames. */
const FRAMES_WITHOUT_SIGN = 512;
/** One for each end, and room for a retransmission by each. */
const MOST_COUNTS = 4;

/**
 * The modulus of one station. SNRM does not settle it, since some stacks open a modulo 128 link that way, so the
 * frames that follow have to show it.
 */
export class ModulusFinder {
  modulo: Modulo = 8;
  isProven = false;
  private afterSnrm: Modulo = 8;
  private isExtendedMode = false;
  private contrarySigns = 0;
  private framesWithoutSign = 0;
  /** The latest runs of N(S), read as modulo 128. */
  private readonly counts: { next: number; length: number }[] = [];

  /** No I-frame, and no RR of two bytes, can teach it anything more. */
  get isSureOf8(): boolean {
    return this.isProven && this.modulo === 8 && this.contrarySigns === 0 && this.afterSnrm === 8;
  }

  /** Takes the bytes of an intact frame. */
  learn(bytes: Uint8Array): void {
    const control = bytes[1]!;
    if ((control & 3) === 3) return this.learnMode(control & ~PF_BIT);
    const sign = control & 1 ? supervisorySign(bytes) : this.isProven ? undefined : this.informationSign(bytes);
    if (sign === undefined) return;
    if (this.isProven && sign !== this.modulo && ++this.contrarySigns < SIGNS_TO_OVERTURN) return;
    this.prove(sign);
    if (!this.isExtendedMode) this.afterSnrm = sign;
  }

  /** What a port was set up with, which its peer may not share. */
  expect(modulo: Modulo): void {
    this.modulo = modulo;
  }

  prove(modulo: Modulo): void {
    this.modulo = modulo;
    this.isProven = true;
    this.contrarySigns = this.framesWithoutSign = 0;
    if (this.counts.length > 0) this.counts.length = 0;
  }

  private learnMode(code: number): void {
    if (code !== SNRM && code !== SNRME) return;
    this.isExtendedMode = code === SNRME;
    if (this.isExtendedMode) return this.prove(128);
    this.modulo = this.afterSnrm;
    this.isProven = false;
  }

  private informationSign(bytes: Uint8Array): Modulo | undefined {
    if (bytes.length === 2) return 8;
    const { counts } = this;
    const ns = bytes[1]! >> 1;
    let at = 0;
    while (at < counts.length && counts[at]!.next !== ns) at++;
    const length = at < counts.length ? counts[at]!.length + 1 : 1;
    // The run that goes on moves to the end. A new one pushes out the oldest, if there is no room.
    if (at === MOST_COUNTS) at = 0;
    for (; at < counts.length - 1; at++) counts[at] = counts[at + 1]!;
    counts[at] = { next: (ns + 1) % 128, length };
    if (length >= LONG_COUNT) return 128;
    return ++this.framesWithoutSign >= FRAMES_WITHOUT_SIGN && this.modulo === 8 ? 8 : undefined;
  }
}

function supervisorySign(bytes: Uint8Array): Modulo | undefined {
  if (bytes.length === 2) return 8;
  return bytes.length === 3 && bytes[1]! < 0x10 ? 128 : undefined;
}
