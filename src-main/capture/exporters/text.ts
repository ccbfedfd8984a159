// One line a frame. docs/captures.md gives the layout.
import { hexByte, hexNumber, toSpacedHex } from '../../../src-shared/base/hex.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { controlOf, isCabinetFrame } from '../../../src-shared/decode/dissect.ts';
import { summarize } from '../../../src-shared/decode/summary.ts';
import type { FrameRecord } from '../../../src-shared/frame/record.ts';
import { controlText } from './control-text.ts';
import type { ExportFormat } from './exporter.ts';
import { printableJson } from './printable-json.ts';
import { TimeText } from './time-text.ts';

const TEXT_VERSION = 1;
const CONTROL_WIDTH = 9;

/** Keeps the text of each port and of each short control field, since most lines repeat them. */
class LineFormatter {
  private readonly times = new TimeText();
  private readonly portTexts = new Map<string, string>();
  private readonly controlTexts = new Array<string | undefined>(512);

  line(frame: AnalyzedFrame): string {
    const { timeUs, port, bytes } = frame.record;
    const way = frame.direction === 'command' ? 'P>S' : 'S>P';
    const mark = frame.directionInferred ? '?' : ' ';
    const address = bytes.length > 0 ? hexByte(bytes[0]!) : '  ';
    const place = `${String(frame.n).padStart(7)}  ${this.times.of(timeUs).padStart(12)}  ${this.port(port)}`;
    return `${place}  ${way}${mark} ${address}  ${this.control(frame)}  ${summarize(frame)}`;
  }

  private port(name: string): string {
    let text = this.portTexts.get(name);
    if (text === undefined) this.portTexts.set(name, (text = /^[\w.:/#-]+$/.test(name) ? name : printableJson(name)));
    return text;
  }

  private control(frame: AnalyzedFrame): string {
    const control = controlOf(frame);
    if (control?.size !== 1 || isCabinetFrame(frame)) return controlText(frame).padEnd(CONTROL_WIDTH);
    const key = control.value + (frame.direction === 'command' ? 0 : 256);
    return (this.controlTexts[key] ??= controlText(frame).padEnd(CONTROL_WIDTH));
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
