// Files on their way from or to a browser. They have random names in a private folder that goes with the server.
import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { counted } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { realClock } from '../../system/real-clock.ts';
import { fileError } from '../../system/system-error.ts';
import type { FileToOpen, PlaceToSave } from '../../workbench/host.ts';
import { Refusal } from './respond.ts';

/** An upload that is not opened, and a download, are deleted after this long, or when this many newer ones wait. */
const KEEP_MS = 10 * 60_000;
const MAX_WAITING_FILES = 8;
const MAX_UPLOADS_AT_ONCE = 4;

interface Waiting {
  kind: 'upload' | 'download';
  name: string;
  path: string;
  cancelExpiry(): void;
}

/** The last part of a name, with nothing that a file system or a header would mind. */
function harmlessName(name: string): string {
  const last = name.split(/[/\\]/).at(-1)!;
  const plain = last.replace(/[\p{C}<>:"|?*]|^\.|[. ]$/gu, '_');
  return [...plain].slice(-60).join('') || 'upload';
}

export class Transfers {
  private readonly waiting = new Map<string, Waiting>();
  private uploading = 0;

  private constructor(
    private readonly folder: string,
    private readonly maxUploadBytes: number,
  ) {}

  static async create(parentFolder: string, maxUploadBytes: number): Promise<Transfers> {
    return new Transfers(await mkdtemp(join(parentFolder, 'zscope-transfers-')), maxUploadBytes);
  }

  /** Stores a request's body, and gives the id by which to take it. */
  async receive(request: IncomingMessage, name: string): Promise<string> {
    this.checkSize(Number(request.headers['content-length'] ?? 0));
    if (this.uploading >= MAX_UPLOADS_AT_ONCE) throw new Refusal(429, 'Other uploads are under way. Try again.');
    const file = this.newFile(name);
    this.uploading++;
    try {
      await mkdir(dirname(file.path));
      await pipeline(this.limitedBody(request), createWriteStream(file.path, { flags: 'wx' }));
      return this.keep('upload', file);
    } catch (error) {
      await discard(file.path);
      throw fileError('store', file.name, error);
    } finally {
      this.uploading--;
    }
  }

  takeUpload(id = ''): FileToOpen {
    const file = this.waiting.get(id);
    if (file?.kind !== 'upload') throw new UserError('the upload is no longer there; choose the file again');
    file.cancelExpiry();
    this.waiting.delete(id);
    return { path: file.path, name: file.name, release: () => discard(file.path) };
  }

  async placeForDownload(name: string, addressOf: (id: string) => string): Promise<PlaceToSave> {
    const file = this.newFile(name);
    await mkdir(dirname(file.path));
    return { path: file.path, offerDownload: () => addressOf(this.keep('download', file)) };
  }

  download(id: string): { name: string; path: string } {
    const file = this.waiting.get(id);
    if (file?.kind !== 'download') throw new Refusal(404, 'This download is no longer there. Export it again.');
    return file;
  }

  async close(): Promise<void> {
    for (const file of this.waiting.values()) file.cancelExpiry();
    await rm(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  private newFile(givenName: string): { name: string; path: string } {
    const name = harmlessName(givenName);
    return { name, path: join(this.folder, randomUUID(), name) };
  }

  private keep(kind: Waiting['kind'], file: { name: string; path: string }): string {
    const id = randomUUID();
    this.waiting.set(id, { kind, ...file, cancelExpiry: realClock.after(KEEP_MS, () => this.expire(id)) });
    if (this.waiting.size > MAX_WAITING_FILES) this.expire(this.waiting.keys().next().value!);
    return id;
  }

  private expire(id: string): void {
    const file = this.waiting.get(id)!;
    file.cancelExpiry();
    this.waiting.delete(id);
    void discard(file.path);
  }

  private async *limitedBody(request: IncomingMessage): AsyncGenerator<Buffer> {
    let bytes = 0;
    // The request must outlive a refusal, or the browser would never read the reason.
    for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      this.checkSize((bytes += chunk.length));
      yield chunk;
    }
  }

  private checkSize(bytes: number): void {
    if (bytes <= this.maxUploadBytes) return;
    const limit = counted(this.maxUploadBytes, 'byte');
    throw new Refusal(413, `An upload may have ${limit} at most. Copy a larger file into the recordings folder.`);
  }
}

/** What cannot be deleted now goes with the whole folder. */
function discard(path: string): Promise<void> {
  return rm(dirname(path), { recursive: true, force: true }).catch(() => undefined);
}
