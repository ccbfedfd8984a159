// Every way of opening and closing a file.
import { ref } from 'vue';
import type { CaptureState } from '../../src-shared/api/captures.ts';
import { type FileSource, MAX_CONTENT_BYTES, type Opened } from '../../src-shared/api/files.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { api, captures, desktop } from '../state/engine.ts';
import { attempt, notify, question } from '../state/notices.ts';
import { mainTab } from '../state/place.ts';
import { runExport } from './export.ts';
import { upload } from './upload.ts';
import { formatBytes, splitPath } from './words.ts';

export const pasteDialogOpen = ref(false);
/** The capture whose reading is on show, to be changed. */
export const rereadId = ref<number>();

export function chooseFile(): void {
  if (desktop) return void attempt('open the file', () => open({ from: 'dialog' }));
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  input.onchange = () => void openFiles([...(input.files ?? [])]);
  input.click();
}

/** Files that were chosen, dropped or pasted. */
export async function openFiles(files: readonly File[]): Promise<void> {
  for (const file of files) await attempt(`open ${file.name}`, async () => open(await sourceOf(file)));
}

export function openText(text: string): void {
  let count = 1;
  const name = (): string => (count === 1 ? 'Pasted text' : `Pasted text ${count}`);
  while (captures.value.some(({ title }) => title === name())) count++;
  void openFiles([new File([text], name())]);
}

export function openPath(path: string): void {
  void attempt(`open ${splitPath(path).name}`, () => open({ from: 'name', name: path }));
}

export function showReading({ id, kind, title }: CaptureState): void {
  if (kind === 'file') rereadId.value = id;
  else notify({ tone: 'note', title: `${title} was not read from a file`, text: 'Choose a file on the left first.' });
}

export function turnTo(opened: Opened | undefined): void {
  if (opened?.kind === 'capture') mainTab.value = 'trace';
}

export function closeCapture({ id, title, hasUnsavedComments }: CaptureState): void {
  const close = (): Promise<void> => attempt(`close ${title}`, () => api().captures.close(id));
  if (!hasUnsavedComments) return void close();
  async function exportAndClose(): Promise<void> {
    if (await runExport({ captureId: id, format: 'pcapng' })) await close();
  }
  question.value = {
    title: 'Keep your comments?',
    text: `zscope never changes a file that it opened. The comments on ${title} are lost unless you export it.`,
    choices: [
      { label: 'Close and lose them', run: close },
      { label: 'Export and close', run: exportAndClose },
    ],
  };
}

async function open(source: FileSource | undefined): Promise<void> {
  if (source) turnTo(await api().files.open(source));
}

async function sourceOf(file: File): Promise<FileSource | undefined> {
  if (!desktop) {
    const id = await upload(file);
    return id === undefined ? undefined : { from: 'upload', upload: id };
  }
  const path = desktop.pathOf(file);
  if (path) return { from: 'name', name: path };
  if (file.size > MAX_CONTENT_BYTES) {
    throw new UserError(`It is over ${formatBytes(MAX_CONTENT_BYTES)}. Save it as a file, and open that.`);
  }
  return { from: 'content', name: file.name, base64: await base64Of(file) };
}

function base64Of(file: File): Promise<string> {
  const reader = new FileReader();
  return new Promise((resolve, reject) => {
    reader.onload = () => resolve((reader.result as string).split('base64,')[1] ?? '');
    reader.onerror = () => reject(new UserError('It could not be read. Save it as a file, and open that.'));
    reader.readAsDataURL(file);
  });
}
