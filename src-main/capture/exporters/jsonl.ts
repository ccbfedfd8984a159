import { frameFields } from '../../../src-shared/decode/fields.ts';
import type { ExportFormat } from './exporter.ts';
import { withoutEvents } from './omissions.ts';
import { printableJson } from './printable-json.ts';

export const jsonl: ExportFormat = (out) =>
  withoutEvents('JSON Lines', {
    keepsFindings: true,
    frame: (frame) => out.text(`${printableJson(frameFields(frame))}\n`),
  });
