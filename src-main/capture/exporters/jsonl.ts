import type { ExportFormat } from './exporter.ts';
import { JsonWriter } from './json-writer.ts';
import { withoutEvents } from './omissions.ts';

export const jsonl: ExportFormat = (out) => {
  const lines = new JsonWriter(out);
  return withoutEvents('JSON Lines', { keepsFindings: true, frame: (frame) => lines.write(frame) });
};
