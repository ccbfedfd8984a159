import { readdir, stat } from 'node:fs/promises';
import { basename, join, parse } from 'node:path';
import { z } from 'zod';
import type { ExportRequest, Exported, FileSource, Opened, RecordingFile } from '../../../src-shared/api/files.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { EXPORT_FORMATS } from '../../../src-shared/decode/export-formats.ts';
import { compileFilter } from '../../../src-shared/decode/filter/compile.ts';
import { exportCapture } from '../../capture/export-capture.ts';
import { describeSelection } from '../../capture/exporters/selection.ts';
import { homeFolder } from '../../system/paths.ts';
import type { SaveSuggestion } from '../host.ts';
import { openFile, showCapture } from '../open-file.ts';
import type { Caller, Service } from '../service.ts';
import { UnfinishedRecordings } from '../unfinished-recordings.ts';
import type { Parts } from '../workbench.ts';
import { captureId, fileName, frameNumber, selection } from './arguments.ts';

const MAX_LISTED_RECORDINGS = 1000;
const MAX_RANGES = 10_000;

const source = z.discriminatedUnion('from', [
  z.object({ from: z.literal('dialog') }),
  z.object({ from: z.literal('upload'), upload: z.string() }),
  z.object({ from: z.literal('name'), name: fileName }),
]);
const frameRange = z
  .tuple([frameNumber, frameNumber])
  .refine(([first, last]) => first <= last, 'a range cannot run backwards');
const exportRequest = z.object({
  captureId,
  frames: z.array(frameRange).min(1).max(MAX_RANGES).optional(),
  format: z.enum(EXPORT_FORMATS.map(({ name }) => name)),
  ...selection,
});

export function filesService(parts: Parts): Service<'files'> {
  const { captures } = parts;
  const unfinished = new UnfinishedRecordings();
  let running:
    { progress: { name: string; done: number }; cancel: AbortController; work: Promise<unknown> } | undefined;

  async function open(from: FileSource, { host }: Caller): Promise<Opened | undefined> {
    const file =
      from.from === 'name'
        ? { path: host.files.resolve(from.name) }
        : await host.chooseOpen(from.from === 'upload' ? from.upload : undefined);
    return file && openFile(parts, file, host.files);
  }

  async function exportFrames(request: ExportRequest, { host }: Caller): Promise<Exported | undefined> {
    const { capture, facts, closed } = captures.get(request.captureId);
    if (facts.loading !== undefined) throw new UserError(`${facts.title} is still being read; export it after that`);
    // A mistake in it must show before the user has chosen a place.
    compileFilter(request.filter ?? '');
    const place = await host.chooseSave(suggestionFor(facts.title, request));
    if (!place) return undefined;
    closed.throwIfAborted();
    if (running) throw new UserError(`${running.progress.name} is still being exported; wait, or cancel it`);

    const progress = { name: basename(place.path), done: 0 };
    const cancel = new AbortController();
    const signal = AbortSignal.any([cancel.signal, closed]);
    const onProgress = (done: number): void => void (progress.done = done);
    const work = exportCapture(capture, place.path, { ...request, source: facts, signal, onProgress });
    running = { progress, cancel, work };
    try {
      const result = await work;
      const isWholeCopy = ['pcapng', 'wireshark'].includes(request.format) && !describeSelection(request);
      if (isWholeCopy) facts.hasUnsavedComments = undefined;
      const downloadUrl = place.offerDownload?.();
      return { ...result, name: downloadUrl ? progress.name : place.path, downloadUrl };
    } catch (error) {
      if (cancel.signal.aborted) return undefined;
      throw error;
    } finally {
      running = undefined;
    }
  }

  async function recover(name: string): Promise<Opened> {
    const { paths, endMs } = unfinished.get(name);
    const title = `Recording cut off at ${new Date(endMs).toLocaleString('sv-SE')}`;
    const { id, loaded } = await showCapture(parts, title, paths);
    // Until it has been read, its mark keeps its files from being cleared away.
    loaded.then(() => unfinished.dismiss(name)).catch(() => undefined);
    return { kind: 'capture', captureId: id };
  }

  async function cancelExport(): Promise<void> {
    running?.cancel.abort();
    await Promise.allSettled([running?.work]);
  }

  return {
    state: () => ({
      exporting: running?.progress,
      newestCaptureId: captures.newestId || undefined,
      unfinished: unfinished.state(),
    }),
    calls: {
      open: { args: [source], run: open },
      export: { args: [exportRequest], run: exportFrames },
      cancelExport: { args: [], run: cancelExport },
      recordings: { args: [], run: listRecordings },
      recover: { args: [fileName], run: recover },
      dismiss: { args: [fileName], run: (name) => unfinished.dismiss(name) },
    },
    close: cancelExport,
  };
}

function suggestionFor(title: string, { format, port }: ExportRequest): SaveSuggestion {
  const { label, extension } = EXPORT_FORMATS.find(({ name }) => name === format)!;
  const words = `${parse(title).name} ${port ?? ''} ${format === 'wireshark' ? format : 'export'}`;
  return { name: `${words.match(/[\p{L}\p{N}_]+/gu)!.join('-')}.${extension}`, label, extension };
}

async function listRecordings(): Promise<RecordingFile[]> {
  const folder = homeFolder('recordings');
  const files: RecordingFile[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    // A recording may drop its oldest file at any moment.
    const stats = entry.isFile() && (await stat(join(folder, entry.name)).catch(() => undefined));
    if (stats) files.push({ name: entry.name, bytes: stats.size, modifiedMs: stats.mtimeMs });
  }
  return files.sort((one, other) => other.modifiedMs - one.modifiedMs).slice(0, MAX_LISTED_RECORDINGS);
}
