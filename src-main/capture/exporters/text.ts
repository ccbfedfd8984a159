// One line a frame. docs/captures.md gives the layout.
import { hexNumber, toSpacedHex } from '../../../src-shared/base/hex.ts';
import type { FrameRecord } from '../../../src-shared/frame/record.ts';
import type { ExportFormat } from './exporter.ts';
import { LineWriter } from './line-writer.ts';
import { printableJson } from './printable-json.ts';

const TEXT_VERSION = 1;

/** What `zscope decode` prints. */
export const listing: ExportFormat = (out) => {
  const lines = new LineWriter(out, '\n');
  return { ignoresLinks: true, frame: (frame) => lines.write(frame), batch: (batch) => lines.writeBatch(batch) };
};

/** The listing, with all that it takes to rebuild each frame after a tab, and the events as comments. */
export const text: ExportFormat = (out) => {
  const lines = new LineWriter(out, '\t');
  out.text(`# zscope text ${TEXT_VERSION}\n`);
  return {
    keepsFindings: true,
    frame(frame) {
      lines.write(frame);
      out.text(`${recordText(frame.record)}\n`);
    },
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
