// One line a frame. docs/captures.md gives the layout.
import { hexNumber, toSpacedHex } from '../../../src-shared/base/hex.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { summarize } from '../../../src-shared/decode/summary.ts';
import type { FrameRecord } from '../../../src-shared/frame/record.ts';
import type { ExportFormat } from './exporter.ts';
import { printableJson } from './printable-json.ts';
import { TimeText } from './time-text.ts';

const TEXT_VERSION = 1;

/** Keeps the text of each port, since most lines repeat it. */
class LineFormatter {
  private readonly times = new TimeText();
  private readonly portTexts = new Map<string, string>();

  line(frame: AnalyzedFrame): string {
    const { timeUs, port } = frame.record;
    const way = frame.direction === 'command' ? 'P>S' : 'S>P';
    const mark = frame.directionInferred ? '?' : ' ';
    return `${String(frame.n).padStart(7)}  ${this.times.of(timeUs).padStart(12)}  ${this.port(port)}  ${way}${mark} ${summarize(frame)}`;
  }

  private port(name: string): string {
    let text = this.portTexts.get(name);
    if (text === undefined) this.portTexts.set(name, (text = /^[\w.:/#-]+$/.test(name) ? name : printableJson(name)));
    return text;
  }
}

/** What `zscope decode` prints. */
export const listing: ExportFormat = (out) => {
  const formatter = new LineFormatter();
  return { frame: (frame) => out.text(`${formatter.line(frame)}\n`) };
};

/** The listing, with all that it takes to rebuild each frame after a tab, and the events as comments. */
export const text: ExportFormat = (out) => {
  const formatter = new LineFormatter();
  out.text(`# zscope text ${TEXT_VERSION}\n`);
  return {
    keepsFindings: true,
    frame: (frame) => out.text(`${formatter.line(frame)}\t${recordText(frame.record)}\n`),
    note: (note) => out.text(`# ${printableJson(note)}\n`),
  };
};

function recordText({ bytes, fcs, receivedFcs, damage, originalLength, injected, comment }: FrameRecord): string {
  let line = `[${toSpacedHex(bytes)}] fcs=${fcs}`;
  if (receivedFcs !== undefined) line += ` receivedFcs=${hexNumber(receivedFcs, 4)}`;
  if (damage !== undefined) line += ` damage=${damage}`;
  if (originalLength !== undefined) line += ` originalLength=${originalLength}`;
  if (injected !== undefined) line += ` injected=${printableJson(injected)}`;
  if (comment !== undefined) line += ` comment=${printableJson(comment)}`;
  return line;
}
