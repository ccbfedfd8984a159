import { hexByte } from '../../../src-shared/base/hex.ts';
import { type Html, html } from '../../../src-shared/base/html.ts';
import { counted, formatDuration } from '../../../src-shared/base/text.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import type { AnalyzedSink, Note } from '../contract.ts';
import { describeEvent } from '../event-log.ts';
import type { FrameTable } from './frame-table.ts';

/** About a megabyte, which any browser opens at once and any mail server takes. */
const MOST_ROWS = 3000;
/** Past that, frames with a comment still get this many. */
const MOST_COMMENTED_ROWS = 200;
const MOST_NAMED_STATIONS = 8;

interface IdleRun {
  first: AnalyzedFrame;
  last: AnalyzedFrame;
  frames: number;
  addresses: Set<number>;
}

/** The start of the trace, with each run of idle polls in one row. */
export class TraceSection implements AnalyzedSink {
  /** The frames that have a row, and so can be linked to. */
  readonly shown = new Set<number>();
  private readonly rows: Html[] = [];
  private readonly commentedRows: Html[] = [];
  private idle: IdleRun | undefined;
  private readonly leftOut = { frames: 0, events: 0, comments: 0, fromFrame: 0 };

  constructor(private readonly table: FrameTable) {}

  frame(frame: AnalyzedFrame): void {
    const isCommented = frame.record.comment !== undefined;
    if (frame.idle && !isCommented && this.rows.length < MOST_ROWS) return this.fold(frame);
    this.endIdleRun();
    if (this.rows.length < MOST_ROWS) return this.show(frame, this.rows);
    this.leftOut.fromFrame ||= frame.n;
    if (isCommented && this.commentedRows.length < MOST_COMMENTED_ROWS) return this.show(frame, this.commentedRows);
    this.leftOut.frames++;
    if (isCommented) this.leftOut.comments++;
  }

  note(note: Note): void {
    if (note.kind !== 'event') return;
    this.endIdleRun();
    const isTrouble = note.event !== 'signals' && note.event !== 'line-up';
    if (this.rows.length >= MOST_ROWS) this.leftOut.events++;
    else this.rows.push(this.table.remarkRow(note, describeEvent(note), isTrouble ? 'warning' : undefined));
  }

  /** A sentence, if anything was. */
  omission(): string | undefined {
    const { frames, events, comments, fromFrame } = this.leftOut;
    const parts = [
      frames > 0 && `${counted(frames, 'frame')} from frame ${fromFrame} on`,
      comments > 0 && counted(comments, 'comment'),
      events > 0 && counted(events, 'line event'),
    ].filter(Boolean);
    if (parts.length === 0) return undefined;
    return `The report's trace stops after ${counted(MOST_ROWS, 'row')}, and leaves out ${parts.join(' and ')}.`;
  }

  render(): Html {
    this.endIdleRun();
    const omission = this.omission();
    return html`<h2 id="trace">Trace</h2>
      <p class="muted">
        P→S is a command from the primary and S→P a response; ? marks a direction that was worked out from the frames. S
        and R are the sequence numbers N(S) and N(R), and P and F the poll and final bit. Polls and answers that moved
        nothing are folded.
      </p>
      ${this.table.table(this.rows)} ${omission && html`<p class="card note">${omission}</p>`}
      ${this.commentedRows.length > 0 && [html`<h3>Later frames with comments</h3>`, this.table.table(this.commentedRows)]}`;
  }

  private show(frame: AnalyzedFrame, rows: Html[]): void {
    this.shown.add(frame.n);
    rows.push(this.table.frameRow(frame, html`<span id="f${frame.n}">${frame.n}</span>`));
  }

  private fold(frame: AnalyzedFrame): void {
    const run = (this.idle ??= { first: frame, last: frame, frames: 0, addresses: new Set() });
    run.last = frame;
    run.frames++;
    run.addresses.add(frame.record.bytes[0]!);
  }

  private endIdleRun(): void {
    if (!this.idle) return;
    const { first, last, frames, addresses } = this.idle;
    this.idle = undefined;
    if (frames === 1) return this.show(first, this.rows);
    const stations =
      addresses.size > MOST_NAMED_STATIONS
        ? counted(addresses.size, 'station')
        : [...addresses].map(hexByte).sort().join(' ');
    const duration = formatDuration(Math.max(0, last.record.timeUs - first.record.timeUs) / 1000);
    const text = `${counted(frames, 'idle frame')}, ${first.n} to ${last.n} · ${stations} · ${duration}`;
    this.rows.push(this.table.remarkRow({ timeUs: first.record.timeUs }, text));
  }
}
