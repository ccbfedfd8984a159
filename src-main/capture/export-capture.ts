import { stat } from 'node:fs/promises';
import { counted } from '../../src-shared/base/text.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import type { ExportFormatName } from '../../src-shared/decode/export-formats.ts';
import { replaceFile } from '../system/replace-file.ts';
import { Slicer, type WorkOptions } from '../system/slices.ts';
import type { Capture } from './contract.ts';
import { ExportJob, type ExportResult, type FrameTest, type Output } from './exporters/export-job.ts';
import { EXPORTERS } from './exporters/formats.ts';

const ITEMS_PER_CLOCK_READING = 32;

export interface ExportOptions extends WorkOptions {
  format: ExportFormatName;
  /** Which frames to write. The facts of the ports and the events are always written. */
  include?: FrameTest;
}

/** Writes the frames that the capture holds now. A failed or cancelled export leaves the path as it was. */
export function exportCapture(capture: Capture, path: string, options: ExportOptions): Promise<ExportResult> {
  const { format, include, signal, onProgress } = options;
  return writeExport(path, capture.paths, async (output) => {
    const job = new ExportJob(EXPORTERS[format], output, include);
    const slicer = new Slicer(signal);
    const total = capture.lastFrame - capture.firstFrame + 1;
    let [items, frames] = [0, 0];
    for (const item of capture.contents()) {
      if ('kind' in item) job.note(item);
      else {
        job.frame(item);
        frames++;
      }
      if (job.isFull) await job.flush();
      if (++items % ITEMS_PER_CLOCK_READING === 0 && slicer.isDue) {
        onProgress?.(frames / Math.max(1, total));
        await slicer.pause();
      }
    }
    const result = await job.end();
    signal?.throwIfAborted();
    if (frames < total) {
      result.warnings.push(`The recording dropped ${counted(total - frames, 'old frame')} before their turn came.`);
    }
    onProgress?.(1);
    return result;
  });
}

/** Writes a file whole or not at all, and never over one of its inputs, by whatever name. */
export async function writeExport<T>(
  path: string,
  inputs: readonly string[],
  write: (output: Output) => Promise<T>,
): Promise<T> {
  const [target, ...sources] = await Promise.all([path, ...inputs].map(identityOf));
  if (target !== undefined && sources.includes(target)) {
    throw new UserError(`${path} is the capture that is being read. Give the export another name.`);
  }
  let result: T;
  await replaceFile(path, async (file) => {
    result = await write((bytes) => file.writeFile(bytes));
  });
  return result!;
}

async function identityOf(path: string): Promise<string | undefined> {
  const stats = await stat(path, { bigint: true }).catch(() => undefined);
  return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
}
