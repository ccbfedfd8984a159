import { ref } from 'vue';
import type { ExportRequest, Exported } from '../../src-shared/api/files.ts';
import { counted } from '../../src-shared/base/text.ts';
import type { ExportFormatName, FrameRange } from '../../src-shared/decode/export-formats.ts';
import { download } from '../state/download.ts';
import { api, connection } from '../state/engine.ts';
import { type Question, attempt, notify, question } from '../state/notices.ts';
import { capture, selectedFrames, view } from '../state/place.ts';

export const exportMenuOpen = ref(false);

/** Where the trace shows only part of the capture, or several frames are selected, asks which are meant. */
export function exportAs(format: ExportFormatName): void {
  if (!view.value || !capture.value?.lastFrame) {
    return notify({ tone: 'note', title: 'There are no frames to export', text: 'Record a line, or open a file.' });
  }
  const { captureId, filter } = view.value;
  const port = capture.value.ports.length > 1 ? view.value.port : undefined;
  const span = selectedFrames.value;
  const choice = (label: string, part: Partial<ExportRequest>): Question['choices'][number] => ({
    label,
    run: () => runExport({ captureId, format, ...part }),
  });
  const limits = [port && `of port ${port}`, filter && `that match “${filter}”`].filter(Boolean).join(' ');
  const isRange = span && span.last > span.first;
  if (!limits && !isRange) return void runExport({ captureId, format });

  const choices = [choice('Whole capture', {})];
  if (limits) choices.push(choice('Frames shown', { port, filter }));
  if (span) {
    const frames: FrameRange[] = [[span.first, span.last]];
    // The last is the usual one, and one frame is selected nearly always.
    if (isRange) choices.push(choice('Selected frames', { port, filter, frames }));
    else choices.splice(1, 0, choice(`Frame ${span.first}`, { frames }));
  }
  const sentences = [
    limits && `The trace shows only the frames ${limits}.`,
    isRange && `The selection runs from frame ${span.first} to frame ${span.last}.`,
    'Folded polls are exported too.',
  ];
  question.value = { title: 'Export which frames?', text: sentences.filter(Boolean).join(' '), choices };
}

/** Tells whether the file was written. */
export async function runExport(request: ExportRequest): Promise<boolean> {
  let exported: Exported | undefined;
  await attempt('export', async () => {
    try {
      exported = await api().files.export(request);
    } catch (error) {
      // The engine carries on, and says how it ended once the connection is back.
      if (connection.value === 'open') throw error;
    }
  });
  if (!exported) return false;
  download(exported);
  const { name, frames, warnings } = exported;
  notify({
    tone: warnings.length > 0 || frames === 0 ? 'warning' : 'good',
    title: `Exported ${counted(frames, 'frame')}`,
    text: [name, ...warnings].join('\n'),
  });
  return true;
}
