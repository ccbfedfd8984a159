import {
  type AnalyzedFrame,
  type FrameFinding,
  type Profile,
  type RelatedFrames,
} from '../../src-shared/decode/analyzed-frame.ts';
import type { CodePage } from '../../src-shared/decode/ebcdic.ts';
import { FINDINGS, type FindingCode } from '../../src-shared/decode/findings.ts';
import { type Direction, type FrameRecord, type Modulo, isIntact } from '../../src-shared/frame/record.ts';
import { Column } from './column.ts';
import { CountColumn } from './count-column.ts';
import { damageCode } from './findings/damage.ts';
import { Links } from './links.ts';

export const RESPONSE = 0x01;
export const IDLE = 0x02;
const MODULO_128 = 0x04;
const ECHO = 0x08;
const FOREIGN = 0x10;
/** It has or had a finding. Most frames have none, and this saves looking. */
const WAS_MARKED = 0x20;
const PROFILE_SHIFT = 6;
const PROFILES: readonly Profile[] = ['sna', 'plain', 'ts2', 'atc'];
/** The last two of those. */
const CABINET_BUS = 2 << PROFILE_SHIFT;

/** Any of these keeps a frame from being described by its header, direction and idleness alone. */
export const UNUSUAL = MODULO_128 | CABINET_BUS | WAS_MARKED;

const CODES = Object.keys(FINDINGS) as FindingCode[];
const bitOf = (code: FindingCode): number => 1 << CODES.indexOf(code);
export const bitsOfProfile = (profile: Profile): number => PROFILES.indexOf(profile) << PROFILE_SHIFT;
const NO_FINDINGS: readonly FrameFinding[] = [];

class DescribedFrame implements AnalyzedFrame {
  // Declared only, since one of these is made for every frame, and a defined field is written twice.
  declare readonly n: number;
  declare readonly record: FrameRecord;
  declare readonly direction: Direction;
  declare readonly directionInferred: boolean;
  declare readonly modulo: Modulo;
  declare readonly profile: Profile;
  declare readonly codePage: CodePage | undefined;
  declare readonly idle: boolean;
  declare findings: readonly FrameFinding[];
  declare private readonly links: Links;
  declare private knownRelated: RelatedFrames | undefined;

  constructor(n: number, record: FrameRecord, bits: number, { links, codePage }: Annotations) {
    this.n = n;
    this.record = record;
    this.direction = bits & RESPONSE ? 'response' : 'command';
    this.directionInferred = record.direction === undefined || record.directionInferred === true;
    this.modulo = bits & MODULO_128 ? 128 : 8;
    this.profile = PROFILES[bits >> PROFILE_SHIFT]!;
    this.idle = (bits & IDLE) !== 0;
    this.codePage = codePage;
    this.findings = NO_FINDINGS;
    this.links = links;
    this.knownRelated = undefined;
  }

  get related(): RelatedFrames {
    return (this.knownRelated ??= this.links.of(this.n, this.direction === 'command'));
  }
}

/** What the analysis knows about each frame beyond its record: one byte, its links, and its findings if it has any. */
export class Annotations {
  readonly links = new Links();
  private readonly bits = new Column(Uint8Array);
  private readonly marks = new CountColumn();
  /** That of the latest frame, which the next nearly always shares. */
  private profile: Profile = 'sna';
  private profileBits = bitsOfProfile('sna');

  constructor(readonly codePage: CodePage | undefined) {}

  add(n: number, modulo: Modulo, profile: Profile, isResponse: boolean): void {
    if (profile !== this.profile) this.profileBits = bitsOfProfile((this.profile = profile));
    this.bits.set(n, this.profileBits | (modulo === 128 ? MODULO_128 : 0) | (isResponse ? RESPONSE : 0));
  }

  setDirection(n: number, direction: Direction): void {
    this.setBit(n, RESPONSE, direction === 'response');
  }

  isResponse(n: number): boolean {
    return (this.bits.get(n) & RESPONSE) !== 0;
  }

  setModulo(n: number, modulo: Modulo): void {
    this.setBit(n, MODULO_128, modulo === 128);
  }

  moduloOf(n: number): Modulo {
    return this.bits.get(n) & MODULO_128 ? 128 : 8;
  }

  profileOf(n: number): Profile {
    return PROFILES[this.bits.get(n) >> PROFILE_SHIFT]!;
  }

  setIdle(n: number): void {
    this.setBit(n, IDLE, true);
  }

  isIdle(n: number): boolean {
    return (this.bits.get(n) & IDLE) !== 0;
  }

  setEcho(n: number): void {
    this.setBit(n, ECHO, true);
  }

  isEcho(n: number): boolean {
    return (this.bits.get(n) & ECHO) !== 0;
  }

  setForeign(n: number): void {
    this.setBit(n, FOREIGN, true);
  }

  isForeign(n: number): boolean {
    return (this.bits.get(n) & FOREIGN) !== 0;
  }

  mark(n: number, code: FindingCode): void {
    this.setBit(n, WAS_MARKED, true);
    this.marks.set(n, this.marks.get(n) | bitOf(code));
  }

  unmark(n: number, code: FindingCode): void {
    this.marks.set(n, this.marks.get(n) & ~bitOf(code));
  }

  isMarked(n: number): boolean {
    return this.marks.get(n) !== 0;
  }

  /** For a frame that the tracker has had. It does not mark the damage of echoes and foreign frames. */
  mayHaveFindings(n: number): boolean {
    return (this.bits.get(n) & (WAS_MARKED | ECHO | FOREIGN)) !== 0;
  }

  /** The bytes themselves, from frame `n` on, for work on many frames at once. There may be fewer than `most`. */
  span(n: number, most: number): Uint8Array {
    return this.bits.span(n, most);
  }

  describe(n: number, record: FrameRecord): AnalyzedFrame {
    const bits = this.bits.get(n);
    const frame = new DescribedFrame(n, record, bits, this);
    // Damage shows at once, even while the frame waits for its direction.
    const marks = (bits & WAS_MARKED ? this.marks.get(n) : 0) | (isIntact(record) ? 0 : bitOf(damageCode(record)));
    if (marks !== 0) frame.findings = findingsOf(marks, frame);
    return frame;
  }

  forgetBefore(n: number): void {
    for (const kept of [this.bits, this.marks, this.links]) kept.forgetBefore(n);
  }

  private setBit(n: number, bit: number, isSet: boolean): void {
    this.bits.set(n, (this.bits.get(n) & ~bit) | (isSet ? bit : 0));
  }
}

function findingsOf(marks: number, frame: DescribedFrame): FrameFinding[] {
  return CODES.filter((_, i) => marks & (1 << i)).map((code) => ({ code, brief: briefOf(code, frame) }));
}

function briefOf(code: FindingCode, frame: DescribedFrame): string {
  if (code === 'frames-lost') return 'frames were lost before it';
  const { title } = FINDINGS[code];
  const words = title[0]!.toLowerCase() + title.slice(1);
  return code === 'retransmission' ? `${words} of ${frame.related.original}` : words;
}
