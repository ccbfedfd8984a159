import { UserError } from '../../../src-shared/base/user-error.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import type { CaptureRecord, FrameRecord } from '../../../src-shared/frame/record.ts';
import type { AnalyzedSink, Note } from '../contract.ts';
import { LineState } from '../line-state.ts';
import type { Part } from './part.ts';

/** Larger pages mean fewer reads in a scan and a smaller index, but more to parse for one frame. */
const PAGE_RECORDS = 256;
const PAGE_BYTES = 64 * 1024;
/** Enough for a few views and an export to each keep their place. */
const CACHED_PAGES = 16;

/** A run of records that is read back in one go. */
interface Page {
  part: Part;
  start: number;
  end: number;
  firstFrame: number;
  frameCount: number;
}

interface PageContents {
  records: CaptureRecord[];
  frames: FrameRecord[];
}

/** Keeps records on disk in one or more parts, and finds a frame by its number. */
export class RecordStore implements AnalyzedSink {
  private pages: Page[] = [];
  /** Newest first. A Map would keep what it dropped until a full collection, and make each young one slow. */
  private readonly cache: { page: Page; contents: PageContents }[] = [];
  private lastRead: Page;
  private openPage: Page;
  private openContents: PageContents = { records: [], frames: [] };
  private readonly lineState = new LineState();
  private lastTimeUs = 0;
  /** The notes that each part starts with, so that it can be read without those before it. */
  private readonly factsBefore = new Map<Part, Note[]>();

  constructor(part: Part) {
    this.lastRead = this.openPage = this.addPage(part, 1);
  }

  get firstFrame(): number {
    return this.pages[0]!.firstFrame;
  }

  frame(frame: AnalyzedFrame): void {
    this.openPage.part.frame(frame);
    this.openPage.frameCount++;
    this.openContents.frames.push(frame.record);
    this.added(frame.record);
  }

  note(note: Note): void {
    this.lineState.observe(note);
    this.openPage.part.note(note);
    this.added(note);
  }

  continueIn(part: Part): void {
    const notes = this.lineState.notesAt(this.lastTimeUs);
    this.factsBefore.set(part, notes);
    for (const note of notes) part.note(note);
    this.turnPage(part);
  }

  /** The part must be the oldest, and not the only one. */
  drop(part: Part): void {
    this.pages = this.pages.filter((page) => page.part !== part);
    this.factsBefore.delete(part);
  }

  partOf(n: number): Part {
    return this.pageOf(n).part;
  }

  frameAt(n: number): FrameRecord {
    if (!holds(this.lastRead, n)) this.lastRead = this.pageOf(n);
    const frame = this.contentsOf(this.lastRead).frames[n - this.lastRead.firstFrame];
    if (!frame) throw new UserError(`frame ${n} cannot be read back: another program has changed the recording`);
    return frame;
  }

  /** The records held now. Those that are dropped before their turn comes are left out. */
  snapshot(): Iterable<{ firstFrame: number; records: CaptureRecord[] }> {
    const facts = this.factsBefore.get(this.pages[0]!.part) ?? [];
    const first = { firstFrame: this.firstFrame, records: facts };
    const last = { firstFrame: this.openPage.firstFrame, records: [...this.openContents.records] };
    const closedPages = this.pages.slice(0, -1);
    return function* (this: RecordStore) {
      yield first;
      for (const { part, start, end, firstFrame } of closedPages) {
        const isHeld = part === this.pages[0]!.part || this.factsBefore.has(part);
        if (isHeld) yield { firstFrame, records: part.read(start, end) };
      }
      yield last;
    }.call(this);
  }

  private added(record: CaptureRecord): void {
    const page = this.openPage;
    this.lastTimeUs = record.timeUs;
    page.end = page.part.file.size;
    const count = this.openContents.records.push(record);
    if (count >= PAGE_RECORDS || page.end - page.start >= PAGE_BYTES) this.turnPage(page.part);
  }

  private turnPage(part: Part): void {
    this.openPage = this.addPage(part, this.openPage.firstFrame + this.openPage.frameCount);
    this.openContents = { records: [], frames: [] };
  }

  private addPage(part: Part, firstFrame: number): Page {
    const page = { part, start: part.file.size, end: part.file.size, firstFrame, frameCount: 0 };
    this.pages.push(page);
    return page;
  }

  /** The last page that starts at or before the frame. */
  private pageOf(n: number): Page {
    let [low, high] = [0, this.pages.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.pages[middle]!.firstFrame <= n) low = middle;
      else high = middle - 1;
    }
    return this.pages[low]!;
  }

  private contentsOf(page: Page): PageContents {
    if (page === this.openPage) return this.openContents;
    for (const cached of this.cache) if (cached.page === page) return cached.contents;
    const records = page.part.read(page.start, page.end);
    const contents = { records, frames: records.filter((record) => record.kind === 'frame') };
    if (this.cache.unshift({ page, contents }) > CACHED_PAGES) this.cache.pop();
    return contents;
  }
}

function holds({ firstFrame, frameCount }: Page, n: number): boolean {
  return n >= firstFrame && n < firstFrame + frameCount;
}
