import { open } from 'node:fs';
import { lstat, open as openHandle, rm } from 'node:fs/promises';
import { promisify } from 'node:util';
import { AppendFile } from '../store/append-file.ts';
import { NumberedNames } from './file-names.ts';
import { type Piece, fileHeader } from './pcapng-stream.ts';

const openFile = promisify(open);

export interface RingOptions {
  /** A new file starts before one would pass this size, */
  fileBytes?: number;
  /** and whenever the time passes a multiple of this, so that files of an hour start on the hour. */
  fileMs?: number;
  /** The oldest file is deleted to keep no more than this many. */
  files?: number;
}

/** Where a recording's pieces go. Nothing here makes the line wait. */
export interface OutputFiles {
  /** The file being written, or the last one. */
  readonly path: string;
  readonly backlogBytes: number;
  /** Whether a piece of these times and this size would keep to the limits of the file that it goes to. */
  fits(startUs: number, endUs: number, bytes: number): boolean;
  append(piece: Piece): void;
  /** The next piece starts a new file. */
  endFile(): void;
  close(): Promise<void>;
}

type OnFailure = (error: unknown) => void;

/** Rejects if the file cannot be written. It is left as it was until the first piece, as the line may fail to open. */
export async function openSingleFile(path: string, onFailure: OnFailure): Promise<OutputFiles> {
  const isNew = !(await lstat(path).catch(() => undefined));
  // Held until the real opening, so that the reader of a named pipe sees no end in between.
  const trial = await openHandle(path, 'a');
  let file: AppendFile | undefined;
  return {
    path,
    get backlogBytes() {
      return file?.backlogBytes ?? 0;
    },
    fits: () => true,
    append(piece) {
      if (!file) {
        file = new AppendFile(
          openFile(path, 'w').finally(() => trial.close()),
          onFailure,
        );
        file.append(piece.header());
      }
      file.append(piece.bytes);
    },
    endFile: () => undefined,
    async close() {
      await (file ?? trial).close();
      if (!file && isNew) await rm(path, { force: true });
    },
  };
}

export async function openNumberedFiles(path: string, ring: RingOptions, onFailure: OnFailure): Promise<OutputFiles> {
  return new NumberedFiles(path, await NumberedNames.of(path), ring, onFailure);
}

class NumberedFiles implements OutputFiles {
  private current: { file: AppendFile; startUs: number } | undefined;
  private headerBytes = fileHeader().length;
  private readonly unclosed = new Set<AppendFile>();
  /** Files are opened, closed and deleted in turn, so the disk never holds more of them than was asked. */
  private closings: Promise<void> = Promise.resolve();

  constructor(
    public path: string,
    private readonly names: NumberedNames,
    private readonly ring: RingOptions,
    private readonly onFailure: OnFailure,
  ) {}

  get backlogBytes(): number {
    let total = 0;
    for (const file of this.unclosed) total += file.backlogBytes;
    return total;
  }

  fits(startUs: number, endUs: number, bytes: number): boolean {
    const { fileBytes = Infinity } = this.ring;
    const roomBytes = fileBytes - (this.current?.file.size ?? this.headerBytes);
    return bytes <= roomBytes && this.periodOf(startUs) === this.periodOf(endUs);
  }

  append(piece: Piece): void {
    if (this.current && !this.fits(this.current.startUs, piece.endUs, piece.bytes.length)) this.endFile();
    (this.current ??= this.startFile(piece)).file.append(piece.bytes);
  }

  endFile(): void {
    const file = this.current?.file;
    this.current = undefined;
    if (file) this.closings = file.close().then(() => void this.unclosed.delete(file));
  }

  close(): Promise<void> {
    this.endFile();
    return this.closings;
  }

  private startFile(piece: Piece): { file: AppendFile; startUs: number } {
    const { path, surplus } = this.names.next(piece.startUs / 1000, this.ring.files);
    const descriptor = this.closings.then(async () => {
      for (const old of surplus) await rm(old, { force: true });
      return openFile(path, 'wx');
    });
    const file = new AppendFile(descriptor, this.onFailure);
    file.append(piece.header());
    this.unclosed.add(file);
    this.path = path;
    this.headerBytes = file.size;
    return { file, startUs: piece.startUs };
  }

  private periodOf(timeUs: number): number {
    return Math.floor(timeUs / 1000 / (this.ring.fileMs ?? Infinity));
  }
}
