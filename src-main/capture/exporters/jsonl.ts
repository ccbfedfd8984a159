import { frameJson } from '../../../src-shared/decode/fields.ts';
import type { ExportFormat } from './exporter.ts';

export const jsonl: ExportFormat = (out) => ({ frame: (frame) => out.text(`${frameJson(frame)}\n`) });
