// The one export that may run at a time.
import { basename, parse } from 'node:path';
import type { ExportRequest, Exported, FilesSubject, Progress } from '../../../src-shared/api/files.ts';
import { UserError, messageOf } from '../../../src-shared/base/user-error.ts';
import { EXPORT_FORMATS } from '../../../src-shared/decode/export-formats.ts';
import { compileFilter } from '../../../src-shared/decode/filter/compile.ts';
import { exportCapture } from '../../capture/export-capture.ts';
import { describeSelection } from '../../capture/exporters/selection.ts';
import type { SaveSuggestion } from '../host.ts';
import type { OpenCaptures } from '../open-captures.ts';
import type { Caller } from '../service.ts';

const NAME_ENDINGS: Partial<Record<ExportRequest['format'], string>> = { wireshark: 'wireshark', html: 'report' };

export class Exporter {
  missed: FilesSubject['state']['missedExport'];
  private running: { progress: Progress; cancel: AbortController; work: Promise<unknown> } | undefined;

  constructor(private readonly captures: OpenCaptures) {}

  get progress(): Progress | undefined {
    return this.running?.progress;
  }

  async export(request: ExportRequest, { host, gone }: Caller): Promise<Exported | undefined> {
    const { capture, facts, closed } = this.captures.get(request.captureId);
    if (facts.loading !== undefined) throw new UserError(`${facts.title} is still being read; export it after that`);
    // These must show before the user has chosen a place.
    compileFilter(request.filter ?? '');
    this.checkIsIdle();
    const place = await host.chooseSave(suggestionFor(facts.title, request));
    if (!place) return undefined;
    closed.throwIfAborted();
    this.checkIsIdle();

    const { commentEdits } = this.captures;
    const progress = { name: basename(place.path), done: 0 };
    const cancel = new AbortController();
    const signal = AbortSignal.any([cancel.signal, closed]);
    const onProgress = (done: number): void => void (progress.done = done);
    const work = exportCapture(capture, place.path, { ...request, source: facts, signal, onProgress });
    this.running = { progress, cancel, work };
    try {
      const result = await work;
      const isWholeCopy = ['pcapng', 'wireshark'].includes(request.format) && !describeSelection(request);
      if (isWholeCopy && commentEdits === this.captures.commentEdits) facts.hasUnsavedComments = undefined;
      const downloadUrl = place.offerDownload?.();
      const exported = { ...result, name: downloadUrl ? progress.name : place.path, downloadUrl };
      if (gone.aborted) this.missed = exported;
      return exported;
    } catch (error) {
      if (cancel.signal.aborted) return undefined;
      if (gone.aborted) this.missed = { problem: messageOf(error) };
      throw error;
    } finally {
      this.running = undefined;
    }
  }

  async cancel(): Promise<void> {
    this.running?.cancel.abort();
    await Promise.allSettled([this.running?.work]);
  }

  private checkIsIdle(): void {
    if (this.running) throw new UserError(`${this.running.progress.name} is still being exported; wait, or cancel it`);
  }
}

function suggestionFor(title: string, { format, port }: ExportRequest): SaveSuggestion {
  const { label, extension } = EXPORT_FORMATS.find(({ name }) => name === format)!;
  const words = `${parse(title).name} ${port ?? ''} ${NAME_ENDINGS[format] ?? 'export'}`;
  return { name: `${words.match(/[\p{L}\p{N}_]+/gu)!.join('-')}.${extension}`, label, extension };
}
