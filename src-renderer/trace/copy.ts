// The selection, to the clipboard.
import { MAX_COPIED_ROWS, MAX_ROWS_PER_CALL, type TraceRow } from '../../src-shared/api/trace.ts';
import { counted } from '../../src-shared/base/text.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { api } from '../state/engine.ts';
import { attempt, notify } from '../state/notices.ts';
import { capture, place, selectedFrames, view } from '../state/place.ts';
import { traceColumns } from './columns.ts';
import { timeText } from './time.ts';

export function selectAll(): void {
  const { firstFrame: first = 1, lastFrame: last = 0 } = capture.value ?? {};
  if (first > last) return;
  Object.assign(place.value, { frame: place.value.frame ?? first, anchor: { first, last }, follow: false });
}

/** The rows as they are shown, in aligned columns under their headings. */
export function copyRows(): Promise<void> {
  return attempt('copy', async () => {
    const copied = capture.value;
    if (!copied) throw new UserError('Select a row first.');
    const rows = await selectedRows();
    const columns = traceColumns(copied, copied.ports.length > 1);
    const cells = rows.map((row) =>
      columns.map(({ id, text }) =>
        String((row.kind === 'frame' ? text(row) : id === 'time' ? timeText(row) : '') ?? ''),
      ),
    );
    const table = [columns.map(({ label }) => label), ...cells];
    const widths = columns.map((_, index) => Math.max(...table.map((line) => line[index]!.length)));
    const summaries = ['Summary', ...rows.map(summaryWithComment)];
    const lines = table.map((line, number) => {
      const padded = line.map((cell, index) => cell[columns[index]!.figure ? 'padStart' : 'padEnd'](widths[index]!));
      return [...padded, summaries[number]].join('  ');
    });
    await toClipboard(lines, counted(rows.length, 'row'));
  });
}

export function copyBytes(): Promise<void> {
  return attempt('copy', async () => {
    if (!view.value || !selectedFrames.value) throw new UserError('Select a frame first.');
    const lines = await api().trace.bytes(view.value, selectedFrames.value);
    await toClipboard(lines, `the bytes of ${counted(lines.length, 'frame')}`);
  });
}

function summaryWithComment(row: TraceRow): string {
  return row.kind === 'frame' && row.comment
    ? `${row.summary} · comment: ${row.comment.replaceAll('\n', ' ')}`
    : row.summary;
}

async function selectedRows(): Promise<TraceRow[]> {
  const [asked, span] = [view.value, selectedFrames.value];
  if (!span && place.value.event) return [place.value.event];
  if (!asked || !span) throw new UserError('Select a row first.');
  const [first, last] = await Promise.all([span.first, span.last].map((n) => api().trace.rowOf(asked, n)));
  const [start, end] = first && last ? [first.row, last.row + 1] : [0, 0];
  if (end - start > MAX_COPIED_ROWS) {
    throw new UserError(`A copy holds ${counted(MAX_COPIED_ROWS, 'row')} at most. Select fewer, or export them.`);
  }
  const rows: TraceRow[] = [];
  for (let row = start; row < end; row += MAX_ROWS_PER_CALL) {
    rows.push(...(await api().trace.rows(asked, row, Math.min(MAX_ROWS_PER_CALL, end - row))).rows);
  }
  // An end that the filter hides has given the row nearest to it, which can lie outside.
  return rows.filter((row) => row.n <= span.last && (row.kind === 'idle' ? row.last : row.n) >= span.first);
}

async function toClipboard(lines: string[], what: string): Promise<void> {
  const text = lines.join('\n') + (lines.length > 1 ? '\n' : '');
  if (isSecureContext) await navigator.clipboard.writeText(text);
  else copyByEvent(text);
  notify({ tone: 'good', title: 'Copied', text: `The clipboard holds ${what}.` });
}

/** A page served over plain HTTP from another computer has no `navigator.clipboard`. */
function copyByEvent(text: string): void {
  function fill(event: ClipboardEvent): void {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  }
  document.addEventListener('copy', fill);
  const isCopied = document.execCommand('copy');
  document.removeEventListener('copy', fill);
  if (!isCopied) throw new UserError('The browser refused. Export the frames instead.');
}
