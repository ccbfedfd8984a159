// What the toolbar, the desktop's menus and the keyboard can all ask for.
import { ref } from 'vue';
import type { ExportRequest, FileSource } from '../../src-shared/api/files.ts';
import { uploadPath, type UploadReply } from '../../src-shared/api/web.ts';
import { counted } from '../../src-shared/base/text.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import type { ExportFormatName } from '../../src-shared/decode/export-formats.ts';
import { accessToken, api, desktop, live } from './engine.ts';
import { attempt, notify, question } from './notices.ts';
import { capture, mainTab, view } from './place.ts';

export const exportMenuOpen = ref(false);
/** The name of the file that is on its way to the engine. */
export const uploading = ref<string>();

export function chooseFile(): void {
  if (desktop) return void attempt('open the file', () => open({ from: 'dialog' }));
  const input = Object.assign(document.createElement('input'), { type: 'file' });
  input.onchange = () => {
    const file = input.files?.[0];
    if (file) void attempt(`open ${file.name}`, async () => open({ from: 'upload', upload: await upload(file) }));
  };
  input.click();
}

export function openRecording(name: string): void {
  void attempt(`open ${name}`, () => open({ from: 'name', name }));
}

export function openExample(name: string): void {
  replaceLiveLine(`open ${name}`, () => api().live.openExample(name));
}

export function startDemo(): void {
  replaceLiveLine('start the demo', () => api().live.startDemo());
}

export function toggleRecording(): void {
  const start = !live.value?.recording?.active;
  void attempt(start ? 'start recording' : 'stop recording', () => api().live.setRecording(start));
}

/** Where the trace shows only part of the capture, asks which is meant. */
export function exportAs(format: ExportFormatName): void {
  if (!view.value) return;
  const { captureId, filter } = view.value;
  const port = capture.value!.ports.length > 1 ? view.value.port : undefined;
  const whole = (): Promise<void> => runExport({ captureId, format });
  if (!port && !filter) return void whole();
  const limits = [port && `of port ${port}`, filter && `that match “${filter}”`].filter(Boolean).join(' ');
  question.value = {
    title: 'Export which frames?',
    text: `The trace shows only the frames ${limits}. Folded polls are exported too.`,
    choices: [
      { label: 'Whole capture', run: whole },
      { label: 'Frames shown', run: () => runExport({ captureId, format, port, filter }) },
    ],
  };
}

async function open(source: FileSource): Promise<void> {
  const opened = await api().files.open(source);
  if (opened?.kind === 'capture') mainTab.value = 'trace';
}

async function upload(file: File): Promise<string> {
  uploading.value = file.name;
  try {
    const response = await fetch(uploadPath(accessToken, file.name), { method: 'POST', body: file });
    if (!response.ok) throw new UserError(await response.text());
    return ((await response.json()) as UploadReply).upload;
  } finally {
    uploading.value = undefined;
  }
}

function replaceLiveLine(what: string, replace: () => Promise<void>): void {
  const run = (): Promise<void> => attempt(what, replace);
  if (!live.value?.mux?.ports.some((port) => !port.emulated)) return void run();
  question.value = {
    title: 'Stop the live line?',
    text: `${live.value.title} is running on a real line. To ${what}, zscope closes its ports. The recording is kept.`,
    choices: [{ label: 'Stop the line', run }],
  };
}

function runExport(request: ExportRequest): Promise<void> {
  return attempt('export', async () => {
    const exported = await api().files.export(request);
    if (!exported) return;
    const { name, frames, downloadUrl } = exported;
    if (downloadUrl) Object.assign(document.createElement('a'), { href: downloadUrl, download: name }).click();
    notify({ tone: 'good', title: `Exported ${counted(frames, 'frame')}`, text: name });
  });
}
