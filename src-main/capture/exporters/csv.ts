// One row a frame, under the names that JSON and filters use. docs/captures.md gives the layout.
import { printable } from '../../../src-shared/base/text.ts';
import { type JsonValue, OUTPUT_FIELDS, frameFields } from '../../../src-shared/decode/fields.ts';
import type { ExportFormat } from './exporter.ts';
import { withoutEvents } from './omissions.ts';

const COLUMNS = OUTPUT_FIELDS.map(({ name }) => name);
const COLUMN_NUMBERS = new Map(COLUMNS.map((name, column) => [name, column]));
const COMMAS = Array.from(COLUMNS, (_, count) => ','.repeat(count));
const PLAIN = /^\w+$/;
/** A spreadsheet may run a cell that starts so. The apostrophe is here so that a reader can always strip one. */
const LIKE_A_FORMULA = /^[=+\-@'\s]/;
/** Where the decimal mark is a comma, spreadsheets split at semicolons, and may not heed a quote in mid-line. */
const FORMULA_AFTER_SEPARATOR = /([;\n])(?=[ "]*[=+\-@'])/g;

function textCell(text: string): string {
  if (PLAIN.test(text)) return text;
  let safe = text.split('\n').map(printable).join('\n').replace(FORMULA_AFTER_SEPARATOR, "$1'");
  if (LIKE_A_FORMULA.test(safe)) safe = `'${safe}`;
  return /[",;\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function cell(value: JsonValue): string {
  if (typeof value === 'string') return textCell(value);
  return typeof value === 'object' ? textCell(value.join(' ')) : String(value);
}

function row(values: Record<string, JsonValue>): string {
  const cells: string[] = [];
  for (const name in values) cells[COLUMN_NUMBERS.get(name)!] = cell(values[name]!);
  return `${cells.join(',')}${COMMAS[COLUMNS.length - cells.length]}\n`;
}

export const csv: ExportFormat = (out) => {
  out.text(`${COLUMNS.join(',')}\n`);
  return withoutEvents('CSV', { keepsFindings: true, frame: (frame) => out.text(row(frameFields(frame))) });
};
