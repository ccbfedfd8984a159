// Keeps the recent past in memory, and lets it reach the disk only around the frames that match.
import { NO_BYTES } from '../../../src-shared/base/bytes.ts';
import { counted, formatDuration } from '../../../src-shared/base/text.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import type { FrameFilter } from '../../../src-shared/decode/filter/compile.ts';
import { summarize } from '../../../src-shared/decode/summary.ts';
import type { FrameRecord } from '../../../src-shared/frame/record.ts';
import type { Analyzer } from '../../analysis/analyzer.ts';
import type { Note } from '../contract.ts';
import { TimeText } from '../exporters/time-text.ts';
import type { OutputFiles } from './output-files.ts';
import type { Piece } from './pcapng-stream.ts';

/** Some two million polls and finals, or seven minutes of a full 2 Mbit/s line. */
const HISTORY_BYTES = 128 * 1024 * 1024;
/** A frame whose analysis is still open after this long is tested as it stands, since the line may have died. */
const PATIENCE_US = 500_000;

export interface TriggerOptions {
  matches: FrameFilter;
  beforeMs: number;
  afterMs: number;
  historyBytes?: number;
}

type Loss = Extract<Note, { count: number }>;

const DISCARD_FINDINGS = { 'bad-fcs': 'bad-fcs', aborted: 'aborted', 'short-or-aborted': 'short-frame' } as const;

/** Frames that never reached the capture are a finding too, and a filter can only be asked about a frame. */
function standInFor(loss: Loss): AnalyzedFrame {
  const code = loss.event === 'frames-lost' ? loss.event : DISCARD_FINDINGS[loss.cause];
  const { timeUs, port } = loss;
  return {
    n: 0,
    record: { kind: 'frame', timeUs, port, bytes: NO_BYTES, fcs: code === 'bad-fcs' ? 'bad' : 'absent' },
    direction: 'command',
    directionInferred: true,
    modulo: 8,
    profile: 'plain',
    idle: false,
    findings: [{ code, brief: '' }],
  };
}

export class Trigger {
  /** The most that a match can hand to the disk at once. */
  readonly historyLimitBytes: number;
  /** Frames whose findings may yet change, and so have not had their last test. */
  private unsettled: { n: number; record: FrameRecord }[] = [];
  private readonly losses: Loss[] = [];
  private readonly history: Piece[] = [];
  private historyBytes = 0;
  /** The end of the newest piece that the history had no room for. */
  private lostThroughUs = -Infinity;
  private keepUntilUs = -Infinity;
  private isKeeping = false;

  constructor(
    private readonly options: TriggerOptions,
    private readonly analyzer: Analyzer,
    private readonly files: OutputFiles,
    private readonly onNotice?: (message: string) => void,
  ) {
    this.historyLimitBytes = options.historyBytes ?? HISTORY_BYTES;
  }

  watch({ n, record }: AnalyzedFrame): void {
    this.unsettled.push({ n, record });
  }

  watchNote(note: Note): void {
    if (note.kind === 'event' && 'count' in note) this.losses.push(note);
  }

  /** Whether time alone will bring a frame to its test. */
  isWaiting(nowUs: number): boolean {
    return nowUs - (this.unsettled.at(-1)?.record.timeUs ?? -Infinity) < 2 * PATIENCE_US;
  }

  /** Takes the piece that holds the frames watched since the last call, if there are any, and tests what it can. */
  advance(piece: Piece | undefined, nowUs: number): void {
    if (piece) this.add(piece);
    const { settledFrame } = this.analyzer;
    this.unsettled = this.unsettled.filter(({ n, record }) => {
      if (n > settledFrame && nowUs - record.timeUs < PATIENCE_US) return true;
      const frame = this.analyzer.describe(n, record);
      if (!this.options.matches(frame)) return n > settledFrame;
      this.fire(record.timeUs, summarize(frame));
      return false;
    });
    for (const loss of this.losses.splice(0)) {
      if (this.options.matches(standInFor(loss)))
        this.fire(loss.timeUs, `${counted(loss.count, 'frame')} missing: ${loss.cause}`);
    }
    if (piece) this.forgetBefore((this.unsettled[0]?.record.timeUs ?? piece.endUs) - this.options.beforeMs * 1000);
  }

  private add(piece: Piece): void {
    if (this.isKeeping && piece.startUs > this.keepUntilUs) {
      this.isKeeping = false;
      this.files.endFile();
    }
    if (this.isKeeping) this.files.append(piece);
    this.history.push(piece);
    this.historyBytes += piece.bytes.length;
  }

  private fire(timeUs: number, cause: string): void {
    const untilUs = timeUs + this.options.afterMs * 1000;
    if (untilUs <= this.keepUntilUs) return;
    this.keepUntilUs = untilUs;
    if (this.isKeeping) return;
    this.isKeeping = true;
    const fromUs = timeUs - this.options.beforeMs * 1000;
    const kept = this.history.filter(({ endUs }) => endUs >= fromUs);
    let path: string | undefined;
    for (const piece of kept) {
      this.files.append(piece);
      path ??= this.files.path;
    }
    const keptMs = Math.max(0, timeUs - (kept[0]?.startUs ?? timeUs)) / 1000;
    const shortfall = this.lostThroughUs >= fromUs ? ` Memory held only the ${formatDuration(keptMs)} before it.` : '';
    this.onNotice?.(`Triggered at ${new TimeText().of(timeUs)} by “${cause}”: keeping ${path}.${shortfall}`);
  }

  /** The newest piece always stays, so that a late match has something to start its file with. */
  private forgetBefore(timeUs: number): void {
    const { history } = this;
    while (history.length > 1 && (history[0]!.endUs < timeUs || this.historyBytes > this.historyLimitBytes)) {
      const { bytes, endUs } = history.shift()!;
      this.historyBytes -= bytes.length;
      if (endUs >= timeUs) this.lostThroughUs = endUs;
    }
  }
}
