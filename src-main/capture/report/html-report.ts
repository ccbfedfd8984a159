// One page to send to a carrier or a vendor: what is wrong, then the figures, then the frames.
import { basename } from 'node:path';
import { version } from '../../../package.json';
import { type Content, type Html, html } from '../../../src-shared/base/html.ts';
import { badge, factList, reportPage } from '../../../src-shared/base/report-page.ts';
import { counted, formatDuration } from '../../../src-shared/base/text.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import type { Finding } from '../../../src-shared/decode/findings.ts';
import type { Statistics } from '../../../src-shared/decode/statistics.ts';
import type { WorkOptions } from '../../system/slices.ts';
import type { ByteWriter } from '../byte-writer.ts';
import type { Capture, Note } from '../contract.ts';
import type { ExportFormat, Exporter } from '../exporters/exporter.ts';
import { type ExportSelection, describeSelection, selectionTest } from '../exporters/selection.ts';
import { FindingPlacer } from './finding-placer.ts';
import { type PlacedFinding, findingsOmission, findingsSection } from './findings-section.ts';
import { FrameTable, SEVERITIES, fullTime } from './frame-table.ts';
import { statisticsSection } from './statistics-section.ts';
import { TraceSection } from './trace-section.ts';

const FRAMES_EACH_SIDE = 4;
/** How far to look for a finding's neighbours among the frames of other ports, and those not selected. */
const NEIGHBOURHOOD_FRAMES = 256;
const DAY_US = 86_400e6;

export interface ReportSource {
  title: string;
  /** What was guessed about the file, and why it could not be read to its end. */
  notes?: readonly string[];
  problem?: string;
}

type ReportOptions = ExportSelection & WorkOptions & { source?: ReportSource };

export function htmlReport(capture: Capture, options: ReportOptions): ExportFormat {
  return (out) => new Report(capture, options, out);
}

class Report implements Exporter {
  readonly keepsFindings = true;
  private readonly table: FrameTable;
  private readonly trace: TraceSection;
  private readonly isSelected: (frame: AnalyzedFrame) => boolean;
  /** Undefined where the report is of the whole capture. */
  private readonly selection: string | undefined;
  /** A live capture moves on while the report is written, so these are taken at the start. */
  private readonly findings: Finding[];
  private readonly statistics: Statistics;
  private readonly lastFrame: number;
  private readonly placer: FindingPlacer;
  private readonly descriptions = new Map<string, string | undefined>();
  private readonly seen = { frames: 0, startUs: Infinity, endUs: -Infinity };

  constructor(
    private readonly capture: Capture,
    private readonly options: ReportOptions,
    private readonly out: ByteWriter,
  ) {
    const dayOf = (n: number): number => Math.floor(capture.timeUsOf(n) / DAY_US);
    const showsPorts = capture.ports.length > 1 && options.port === undefined;
    this.table = new FrameTable(showsPorts, dayOf(capture.firstFrame) !== dayOf(capture.lastFrame));
    this.trace = new TraceSection(this.table);
    this.isSelected = selectionTest(options);
    this.selection = describeSelection(options);
    this.findings = capture.findings();
    this.statistics = capture.statistics();
    this.lastFrame = capture.lastFrame;
    this.placer = new FindingPlacer(this.selection ? this.findings : []);
  }

  frame(frame: AnalyzedFrame): void {
    const { seen } = this;
    seen.frames++;
    seen.startUs = Math.min(seen.startUs, frame.record.timeUs);
    seen.endUs = Math.max(seen.endUs, frame.record.timeUs);
    this.placer.frame(frame);
    this.trace.frame(frame);
  }

  note(note: Note): void {
    if (note.kind === 'port') this.descriptions.set(note.port, note.description);
    this.trace.note(note);
  }

  async end(): Promise<void> {
    const { capture, options, table } = this;
    const placed = this.placedFindings();
    const trace = this.trace.render();
    const findings = await findingsSection(placed, {
      table,
      framesAround: (n, port) => this.framesAround(n, port),
      link: (n) => (this.trace.shown.has(n) ? html`<a href="#f${n}">${n}</a>` : n),
      signal: options.signal,
    });
    const ports = this.statistics.ports.filter(({ port }) => (options.port ?? port) === port);
    const coversMore = ports.reduce((total, { frames }) => total + frames, 0) > this.seen.frames;
    const scope = coversMore
      ? 'These figures cover the whole capture, and not only the frames of this report.'
      : undefined;
    const name = options.source?.title ?? basename(capture.paths[0] ?? 'standard input');
    const body = [this.summary(placed), findings, statisticsSection(ports, this.descriptions, scope), trace];
    const subtitle = html`Analysed by zscope ${version} · <a href="#findings">Findings</a> ·
      <a href="#statistics">Statistics</a> · <a href="#trace">Trace</a>`;
    this.out.text(reportPage({ title: `SDLC line report: ${name}`, subtitle, body }));
  }

  warnings(): string[] {
    return [findingsOmission(this.placedFindings()), this.trace.omission()].filter((text) => text !== undefined);
  }

  private placedFindings(): PlacedFinding[] {
    return this.selection ? this.placer.placed : this.findings.map((finding) => ({ finding, at: finding.first }));
  }

  private summary(placed: readonly PlacedFinding[]): Html {
    const { frames, startUs, endUs } = this.seen;
    const { notes = [], problem } = this.options.source ?? {};
    const { firstFrame } = this.capture;
    const verdict = SEVERITIES.flatMap((severity): Content[] => {
      const count = placed.filter(({ finding }) => finding.severity === severity).length;
      return count > 0 ? [badge(severity, counted(count, severity)), ' '] : [];
    });
    const duration = frames > 0 && formatDuration((endUs - startUs) / 1000);
    return factList([
      ['Result', verdict.length > 0 ? verdict : badge('good', 'No findings')],
      ['Frames', counted(frames, 'frame') + (this.selection ? `: only the ${this.selection}` : '')],
      ['Time', duration ? `${fullTime(startUs)} to ${fullTime(endUs)} (${duration})` : undefined],
      ['Dropped', firstFrame > 1 ? `The recording's size limit took the frames before ${firstFrame}.` : undefined],
      ['On reading', notes.join('; ') || undefined],
      ['Incomplete', problem],
    ]);
  }

  /** Only selected frames, since the others may have been left out to keep them private. */
  private framesAround(at: number, port: string): AnalyzedFrame[] {
    const { capture } = this;
    const gather = (from: number, step: number, count: number): AnalyzedFrame[] => {
      const frames: AnalyzedFrame[] = [];
      for (let n = from; frames.length < count && Math.abs(n - at) <= NEIGHBOURHOOD_FRAMES; n += step) {
        const frame = n >= capture.firstFrame && n <= this.lastFrame && capture.portOf(n) === port && capture.frame(n);
        if (frame && this.isSelected(frame)) frames.push(frame);
      }
      return frames;
    };
    return [...gather(at - 1, -1, FRAMES_EACH_SIDE).reverse(), ...gather(at, 1, FRAMES_EACH_SIDE + 1)];
  }
}
