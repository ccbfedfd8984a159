import { constants } from 'node:fs';
import { access, readdir } from 'node:fs/promises';
import { join, parse } from 'node:path';

/** `20260114T093000Z`. */
export function timeInName(timeMs: number): string {
  return new Date(timeMs).toISOString().replace(/[-:]|\.\d+/g, '');
}

/** For `line.pcapng`, the files `line-00001-20260114T093000Z.pcapng` and so on, including those of earlier runs. */
export class NumberedNames {
  private constructor(
    private readonly path: string,
    /** Oldest first. */
    private readonly files: { serial: number; path: string }[],
  ) {}

  /** Rejects if the folder cannot be written to. */
  static async of(path: string): Promise<NumberedNames> {
    const { dir, name: stem, ext } = parse(path);
    await access(dir || '.', constants.W_OK);
    const files = (await readdir(dir || '.')).flatMap((name) => {
      const [, itsStem, serial, itsExt] = /^(.*)-(\d{5,12})-\d{8}T\d{6}Z(.*)$/.exec(name) ?? [];
      return itsStem === stem && itsExt === (ext || '.pcapng')
        ? [{ serial: Number(serial), path: join(dir, name) }]
        : [];
    });
    return new NumberedNames(
      path,
      files.sort((one, other) => one.serial - other.serial),
    );
  }

  /** A new name, and the files that must go if no more than `most` are to be kept. */
  next(timeMs: number, most = Infinity): { path: string; surplus: string[] } {
    const { dir, name, ext } = parse(this.path);
    const serial = (this.files.at(-1)?.serial ?? 0) + 1;
    const path = join(dir, `${name}-${String(serial).padStart(5, '0')}-${timeInName(timeMs)}${ext || '.pcapng'}`);
    this.files.push({ serial, path });
    const surplus = this.files.splice(0, Math.max(0, this.files.length - most));
    return { path, surplus: surplus.map((file) => file.path) };
  }
}
