import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { type FileSource, MAX_CONTENT_BYTES, type Opened, type RecordingFile } from '../../../src-shared/api/files.ts';
import { PROFILES } from '../../../src-shared/decode/analyzed-frame.ts';
import { EXPORT_FORMATS } from '../../../src-shared/decode/export-formats.ts';
import { IMPORT_FORMAT_NAMES } from '../../../src-shared/frame/reading.ts';
import type { FileScope } from '../../system/file-scope.ts';
import { homeFolder } from '../../system/paths.ts';
import type { Shown } from '../files/capture-files.ts';
import { Exporter } from '../files/exporter.ts';
import { temporaryFile } from '../files/temporary-file.ts';
import type { FileToOpen, WindowHost } from '../host.ts';
import type { Caller, Service } from '../service.ts';
import { UnfinishedRecordings } from '../unfinished-recordings.ts';
import type { Parts } from '../workbench.ts';
import { captureId, fileName, frameNumber, selection } from './arguments.ts';

const MAX_LISTED_RECORDINGS = 1000;
const MAX_RANGES = 10_000;

const id = z.int().min(1);
const source = z.discriminatedUnion('from', [
  z.object({ from: z.literal('dialog') }),
  z.object({ from: z.literal('upload'), upload: z.string() }),
  z.object({ from: z.literal('name'), name: fileName }),
  z.object({
    from: z.literal('content'),
    name: fileName,
    base64: z.string().max(4 * Math.ceil(MAX_CONTENT_BYTES / 3)),
  }),
]);
const channels = z.array(z.string().min(1)).min(1).max(2);
const choices = z
  .object({
    from: z.enum(IMPORT_FORMAT_NAMES),
    fcs: z.boolean(),
    encoding: z.enum(['nrz', 'nrzi']),
    rateBps: z.number().positive(),
    data: channels,
    clock: channels,
    swapSides: z.boolean(),
    direction: z.enum(['command', 'response']),
    modulo: z.literal([8, 128]),
    profile: z.enum(PROFILES),
  })
  .partial();
const frameRange = z
  .tuple([frameNumber, frameNumber])
  .refine(([first, last]) => first <= last, 'a range cannot run backwards');
const exportRequest = z.object({
  captureId,
  frames: z.array(frameRange).min(1).max(MAX_RANGES).optional(),
  format: z.enum(EXPORT_FORMATS.map(({ name }) => name)),
  ...selection,
});

export function filesService({ captures, opener }: Parts): Service<'files'> {
  const { captureFiles, recent } = opener;
  const unfinished = new UnfinishedRecordings();
  const exporter = new Exporter(captures);

  async function open(from: FileSource, { host }: Caller): Promise<Opened | undefined> {
    const file = await fileOf(from, host);
    return file && opener.open(file, host.files);
  }

  async function recover(name: string): Promise<Opened | undefined> {
    const { paths, endMs } = unfinished.get(name);
    const title = `Recording cut off at ${new Date(endMs).toLocaleString('sv-SE')}`;
    const shown = await captureFiles.show({ title, paths });
    // Until it has been read, its mark keeps its files from being cleared away.
    shown?.finished.then((isRead) => (isRead ? unfinished.dismiss(name) : undefined)).catch(() => undefined);
    return asOpened(shown);
  }

  async function recentFor({ host }: Caller): Promise<string[]> {
    return (await recent.list()).filter((path) => isInReach(path, host.files));
  }

  return {
    state: () => ({
      reading: captureFiles.state(),
      waiting: opener.waitingFiles(),
      exporting: exporter.progress,
      missedExport: exporter.missed,
      newestCaptureId: captures.newestId || undefined,
      unfinished: unfinished.state(),
    }),
    calls: {
      open: { args: [source], run: open },
      cancelReading: { args: [id], run: (id) => captureFiles.cancel(id) },
      proceed: { args: [id, choices], run: (id, choices) => opener.proceed(id, choices) },
      abandon: { args: [id], run: (id) => opener.abandon(id) },
      howRead: {
        args: [z.union([z.object({ captureId }), z.object({ waitingId: id })])],
        run: (file) => ('captureId' in file ? captureFiles.howRead(file.captureId) : opener.howRead(file.waitingId)),
      },
      reread: { args: [captureId, choices], run: (id, choices) => captureFiles.reread(id, choices).then(asOpened) },
      recent: { args: [], run: recentFor },
      clearRecent: { args: [], run: async (caller) => recent.remove(await recentFor(caller)) },
      export: { args: [exportRequest], run: (request, caller) => exporter.export(request, caller) },
      cancelExport: { args: [], run: () => exporter.cancel() },
      acknowledgeExport: { args: [], run: () => (exporter.missed = undefined) },
      recordings: { args: [], run: listRecordings },
      recover: { args: [fileName], run: recover },
      dismiss: { args: [fileName], run: (name) => unfinished.dismiss(name) },
    },
    close: () => exporter.cancel().finally(() => opener.close()),
  };
}

async function fileOf(source: FileSource, host: WindowHost): Promise<FileToOpen | undefined> {
  if (source.from === 'name') return { path: host.files.resolve(source.name) };
  if (source.from === 'content') return temporaryFile(source.name, Buffer.from(source.base64, 'base64'));
  return host.chooseOpen(source.from === 'upload' ? source.upload : undefined);
}

function asOpened(shown: Shown | undefined): Opened | undefined {
  return shown && { kind: 'capture', captureId: shown.captureId };
}

function isInReach(path: string, scope: FileScope): boolean {
  try {
    return Boolean(scope.resolve(path));
  } catch {
    return false;
  }
}

async function listRecordings(): Promise<RecordingFile[]> {
  const folder = homeFolder('recordings');
  const files: RecordingFile[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    // A recording may drop its oldest file at any moment.
    const stats = entry.isFile() && (await stat(path).catch(() => undefined));
    if (stats) files.push({ name: entry.name, path, bytes: stats.size, modifiedMs: stats.mtimeMs });
  }
  return files.sort((one, other) => other.modifiedMs - one.modifiedMs).slice(0, MAX_LISTED_RECORDINGS);
}
