import { realpath, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { counted } from '../../src-shared/base/text.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import type { ExportFormatName } from '../../src-shared/decode/export-formats.ts';
import { replaceFile } from '../system/replace-file.ts';
import { isSameFile } from '../system/same-file.ts';
import { Slicer, type WorkOptions } from '../system/slices.ts';
import type { Capture } from './contract.ts';
import { ExportJob, type ExportResult, type Output } from './exporters/export-job.ts';
import { EXPORTERS } from './exporters/formats.ts';
import type { ExportSelection } from './exporters/selection.ts';
import { isBeingRecorded } from './recording/live-folder.ts';
import { type ReportSource, htmlReport } from './report/html-report.ts';

const ITEMS_PER_CLOCK_READING = 32;

export interface ExportOptions extends WorkOptions, ExportSelection {
  format: ExportFormatName;
  /** What a report says of where the capture came from. */
  source?: ReportSource;
}

/** Writes the frames that the capture holds now. A failed or cancelled export leaves the path as it was. */
export function exportCapture(capture: Capture, path: string, options: ExportOptions): Promise<ExportResult> {
  return writeExport(path, capture.paths, (output) => exportTo(output, capture, options));
}

export async function exportTo(output: Output, capture: Capture, options: ExportOptions): Promise<ExportResult> {
  const { format, signal, onProgress } = options;
  const job = new ExportJob(format === 'html' ? htmlReport(capture, options) : EXPORTERS[format], output, options);
  const slicer = new Slicer(signal);
  const total = capture.lastFrame - capture.firstFrame + 1;
  let [items, frames] = [0, 0];
  for (const item of capture.contents()) {
    if ('kind' in item) job.note(item);
    else {
      job.frame(item);
      frames++;
    }
    if (job.isDone) break;
    if (job.isFull) await job.flush();
    if (++items % ITEMS_PER_CLOCK_READING === 0 && slicer.isDue) {
      onProgress?.(frames / Math.max(1, total));
      await slicer.pause();
    }
  }
  const result = await job.end();
  signal?.throwIfAborted();
  if (frames < total && !job.isDone) {
    result.warnings.push(`The recording dropped ${counted(total - frames, 'old frame')} before their turn came.`);
  }
  onProgress?.(1);
  return result;
}

/** Writes a file whole or not at all, and never over one of its inputs, by whatever name. */
export async function writeExport<T>(
  path: string,
  inputs: readonly string[],
  write: (output: Output) => Promise<T>,
): Promise<T> {
  await checkIsNoInput(path, inputs);
  let result: T;
  await replaceFile(path, async (file) => {
    result = await write((bytes) => file.writeFile(bytes));
  });
  return result!;
}

export async function checkIsNoInput(path: string, inputs: readonly string[], name = path): Promise<void> {
  // One terminal may well be both the input and the output.
  if (!(await stat(path).catch(() => undefined))?.isFile()) return;
  if (inputs.some((input) => isSameFile(path, input))) {
    throw new UserError(`${name} is the capture that is being read. Give the export another name.`);
  }
  if (isBeingRecorded(basename(await realpath(path).catch(() => path)))) {
    throw new UserError(`${name} belongs to a recording that is open. Give the export another name.`);
  }
}
