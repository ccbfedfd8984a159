// One line a frame. docs/captures.md gives the layout.
import { hexNumber, toSpacedHex } from '../../../src-shared/base/hex.ts';
import { printable } from '../../../src-shared/base/text.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { summarize } from '../../../src-shared/decode/summary.ts';
import type { FrameRecord } from '../../../src-shared/frame/record.ts';
import type { ExportFormat } from './exporter.ts';

const TEXT_VERSION = 1;
/** Times outside these years, 1973 to 9999, count from the start of the capture and not from 1970. */
const DATED_SECONDS = { from: 1e8, to: 253_402_300_800 };
const THREE_DIGITS = Array.from({ length: 1000 }, (_, value) => String(value).padStart(3, '0'));

const quoted = (text: string): string => printable(JSON.stringify(text));

/** Keeps the text of the last second and of each port, since most lines repeat them. */
class LineFormatter {
  private second = NaN;
  private secondText = '';
  private readonly portTexts = new Map<string, string>();

  line(frame: AnalyzedFrame): string {
    const { timeUs, port } = frame.record;
    const way = frame.direction === 'command' ? 'P>S' : 'S>P';
    const mark = frame.directionInferred ? '?' : ' ';
    return `${String(frame.n).padStart(7)}  ${this.time(timeUs)}  ${this.port(port)}  ${way}${mark} ${summarize(frame)}`;
  }

  private time(timeUs: number): string {
    if (timeUs < DATED_SECONDS.from * 1e6 || timeUs >= DATED_SECONDS.to * 1e6) {
      return (timeUs / 1e6).toFixed(6).padStart(12);
    }
    const second = Math.floor(timeUs / 1e6);
    if (second !== this.second) {
      this.second = second;
      this.secondText = new Date(second * 1000).toISOString().slice(0, -4);
    }
    const us = timeUs - second * 1e6;
    return `${this.secondText}${THREE_DIGITS[Math.floor(us / 1000)]}${THREE_DIGITS[Math.floor(us % 1000)]}Z`;
  }

  private port(name: string): string {
    let text = this.portTexts.get(name);
    if (text === undefined) this.portTexts.set(name, (text = /^[\w.:/#-]+$/.test(name) ? name : quoted(name)));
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
    frame: (frame) => out.text(`${formatter.line(frame)}\t${recordText(frame.record)}\n`),
    note: (note) => out.text(`# ${printable(JSON.stringify(note))}\n`),
  };
};

function recordText({ bytes, fcs, receivedFcs, damage, originalLength, injected, comment }: FrameRecord): string {
  let line = `[${toSpacedHex(bytes)}] fcs=${fcs}`;
  if (receivedFcs !== undefined) line += ` receivedFcs=${hexNumber(receivedFcs, 4)}`;
  if (damage !== undefined) line += ` damage=${damage}`;
  if (originalLength !== undefined) line += ` originalLength=${originalLength}`;
  if (injected !== undefined) line += ` injected=${quoted(injected)}`;
  if (comment !== undefined) line += ` comment=${quoted(comment)}`;
  return line;
}
