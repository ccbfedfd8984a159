// A frame goes through three stages, in order, and waits at each only for as long as later frames may change it:
// its modulus and profile; whether it is an echo, and its direction; and then the tracker follows the link through it.
import type { AnalyzedFrame, Profile } from '../../src-shared/decode/analyzed-frame.ts';
import type { CodePage } from '../../src-shared/decode/ebcdic.ts';
import type { Finding } from '../../src-shared/decode/findings.ts';
import type { Statistics } from '../../src-shared/decode/statistics.ts';
import { type BatchSink, type FrameBatch, NOT_PLAIN } from '../../src-shared/frame/batch.ts';
import type { CaptureRecord, FrameRecord, Modulo } from '../../src-shared/frame/record.ts';
import { AnalyzedBatch } from './analyzed-batch.ts';
import { Annotations } from './annotations.ts';
import { FindingLog } from './findings/finding-log.ts';
import { PortReader } from './port-reader.ts';
import type { Run } from './routine.ts';
import { Ledger } from './statistics/ledger.ts';
import { PortTracker } from './tracker/port-tracker.ts';
import { type Note, Step } from './tracker/step.ts';

/** How many later frames may bear on a direction. More would settle longer idle runs, and hold more in memory. */
const LOOK_AHEAD_FRAMES = 1024;
/** How many frames are held back for a final or an acknowledgment. One dead port must not hold up the others. */
const AWAITED_FRAMES = 1024;
/** While busy ports go on, a poll is held back longer: for a usual T1, within a bound on memory. */
const AWAITED_POLL = { us: 3_500_000, frames: 65_536 };

/** What the user knows better than the frames can show. */
export interface AnalysisOptions {
  modulo?: Modulo;
  profile?: Profile;
  codePage?: CodePage;
  /** For utilisation, where the capture does not give the line's rate. */
  rateBps?: number;
}

interface Port {
  name: string;
  reader: PortReader;
  tracker: PortTracker;
}

/** Takes records in order and keeps what it learns about each frame, which it may revise until that is settled. */
export class Analyzer implements BatchSink {
  lastFrame = 0;
  /** The directions up to this frame will not change any more. */
  directedFrame = 0;
  /** The modulus up to this frame will not change any more. */
  private readFrame = 0;
  private settled = { frame: 0, atDirectedFrame: 0 };
  private readonly annotations: Annotations;
  private readonly log: FindingLog;
  private readonly ledger: Ledger;
  private readonly step = new Step();
  private readonly ports = new Map<string, Port>();
  private latestPort: Port | undefined;
  /** Those with a frame whose direction may still change. */
  private readonly undecided = new Set<PortReader>();
  /** The frames after `directedFrame`, and the notes among them. */
  private readonly waiting: FrameRecord[] = [];
  private readonly waitingNotes: { afterFrame: number; note: Note }[] = [];
  private readonly keepsLinks: boolean;
  private readonly analyzedBatch: AnalyzedBatch;

  /** It is quicker without what nobody will ask for: `statistics`, or the links of frames that have no finding. */
  constructor(
    private readonly options: AnalysisOptions = {},
    { withoutStatistics = false, withoutLinks = false } = {},
  ) {
    this.annotations = new Annotations(options.codePage);
    this.analyzedBatch = new AnalyzedBatch(this.annotations);
    this.keepsLinks = !withoutLinks;
    this.log = new FindingLog(this.annotations);
    this.ledger = new Ledger(options.rateBps, withoutStatistics);
  }

  /** Nothing about the frames up to this one will change any more, short of a link that comes very late. */
  get settledFrame(): number {
    if (this.settled.atDirectedFrame !== this.directedFrame) {
      const within = (frames: number): number => Math.max(this.settled.frame, this.directedFrame - frames);
      const pollHorizon = { n: within(AWAITED_POLL.frames), timeUs: this.step.timeUs - AWAITED_POLL.us };
      let frame = this.directedFrame;
      for (const { tracker } of this.ports.values()) {
        frame = Math.min(frame, tracker.firstAwaitedAfter(within(AWAITED_FRAMES), pollHorizon) - 1);
      }
      this.settled = { frame, atDirectedFrame: this.directedFrame };
    }
    return this.settled.frame;
  }

  write(record: CaptureRecord): void {
    const port = this.port(record.port);
    if (record.kind === 'frame') return this.addFrame(port, record);
    if (record.kind === 'port') port.reader.expect(record);
    if (this.waitingNotes.length >= LOOK_AHEAD_FRAMES) this.decideDirections();
    if (this.waiting.length > 0) this.waitingNotes.push({ afterFrame: this.lastFrame, note: record });
    else port.tracker.note(record, this.lastFrame);
  }

  writeBatch(batch: FrameBatch): void {
    const port = this.port(batch.kind.port);
    for (let at = 0; at < batch.count;) {
      const isClear = this.waiting.length === 0 && batch.headers[at] !== NOT_PLAIN;
      // No stage keeps a foreign frame.
      if (isClear && port.reader.foreign.staysForeign) this.addFrame(port, batch.borrow(at++));
      else {
        const end = isClear ? this.takeRoutine(port, batch, at) : at;
        if (end === at) this.write(batch.record(at++));
        else at = end;
      }
    }
  }

  /** Stops waiting for more frames to tell the directions and the modulus, as a live line must from time to time. */
  decideDirections(): void {
    this.readThrough(this.lastFrame);
    this.decideThrough(this.lastFrame);
  }

  /** Settles every frame, at the end of the input. */
  finish(): void {
    this.decideDirections();
    for (const { tracker } of this.ports.values()) tracker.finish();
    this.settled = { frame: this.lastFrame, atDirectedFrame: this.lastFrame };
  }

  describe(n: number, record: FrameRecord): AnalyzedFrame {
    return this.annotations.describe(n, record);
  }

  describeBatch(batch: FrameBatch, firstN: number, count: number): AnalyzedBatch {
    return this.analyzedBatch.load(batch, firstN, count);
  }

  /** In order of their first frames. Cheap enough to ask for every second. */
  findings(): Finding[] {
    return this.log.list();
  }

  /** Of every frame so far, forgotten ones included. Cheap enough to ask for every second. */
  statistics(): Statistics {
    return this.ledger.report();
  }

  /** The settings that were worked out from the frames, each in a few words. */
  guesses(): string[] {
    return [...new Set([...this.ports.values()].flatMap(({ reader }) => [...reader.guesses]))];
  }

  isIdle(n: number): boolean {
    return this.annotations.isIdle(n);
  }

  mayHaveFindings(n: number): boolean {
    return n > this.directedFrame || this.annotations.mayHaveFindings(n);
  }

  forgetBefore(n: number): void {
    this.annotations.forgetBefore(n);
  }

  private addFrame(port: Port, frame: FrameRecord): void {
    const n = ++this.lastFrame;
    port.reader.add(n, frame);
    if (this.waiting.length === 0 && !port.reader.awaitsModulus(n, frame)) {
      this.direct(port.reader, frame);
      if (this.undecided.size === 0) return this.follow(port, frame);
    }
    this.waiting.push(frame);
    this.readThrough(n - LOOK_AHEAD_FRAMES);
    if (this.undecided.size === 0) this.decideThrough(this.readFrame);
    else if (this.readFrame - this.directedFrame >= 2 * LOOK_AHEAD_FRAMES) {
      this.decideThrough(this.readFrame - LOOK_AHEAD_FRAMES);
    }
  }

  /** Takes routine frames through every stage at once. Returns where in the batch it stopped. */
  private takeRoutine(port: Port, batch: FrameBatch, from: number): number {
    const firstN = this.lastFrame + 1 - from;
    const bits = this.annotations.span(firstN + from, batch.count - from);
    const run: Run = { batch, firstN, from, bits };
    const end = port.reader.readRoutine(run);
    this.lastFrame = this.readFrame = firstN + end - 1;
    for (let at = from; at < end;) {
      at = port.tracker.followRoutine(run, at, end, this.keepsLinks);
      this.directedFrame = firstN + at - 1;
      if (at < end) this.follow(port, batch.record(at++));
    }
    if (end > from) this.step.timeUs = batch.timesUs[end - 1]!;
    return end;
  }

  private direct(reader: PortReader, frame: FrameRecord): void {
    reader.direct(++this.readFrame, frame);
    this.noteDoubt(reader);
  }

  private noteDoubt(reader: PortReader): void {
    if (reader.isUndecided) this.undecided.add(reader);
    else if (this.undecided.size > 0) this.undecided.delete(reader);
  }

  /** Goes on past `n` for as long as the modulus is known. */
  private readThrough(n: number): void {
    while (this.readFrame < this.lastFrame) {
      const frame = this.waiting[this.readFrame - this.directedFrame]!;
      const { reader } = this.port(frame.port);
      if (this.readFrame >= n && reader.awaitsModulus(this.readFrame + 1, frame)) return;
      this.direct(reader, frame);
    }
  }

  private decideThrough(n: number): void {
    if (n === this.directedFrame) return;
    for (const reader of this.undecided) {
      reader.decideThrough(n);
      this.noteDoubt(reader);
    }
    for (const frame of this.waiting.splice(0, n - this.directedFrame)) {
      this.follow(this.port(frame.port), frame);
      while (this.waitingNotes[0]?.afterFrame === this.directedFrame) {
        const { note } = this.waitingNotes.shift()!;
        this.port(note.port).tracker.note(note, this.directedFrame);
      }
    }
  }

  private follow({ tracker }: Port, frame: FrameRecord): void {
    this.step.load(++this.directedFrame, frame, this.annotations);
    tracker.follow(this.step);
  }

  private port(name: string): Port {
    if (this.latestPort?.name === name) return this.latestPort;
    let port = this.ports.get(name);
    if (!port) {
      const { annotations, log } = this;
      const reader = new PortReader(annotations, this.options);
      port = { name, reader, tracker: new PortTracker(name, annotations, log, this.ledger.addPort(name)) };
      this.ports.set(name, port);
    }
    return (this.latestPort = port);
  }
}
