// Where zscope's own files are, and where it keeps the user's.
import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import envPaths from 'env-paths';

/** A file of the installed package, such as `examples` or `out/renderer`. */
export function packagePath(...parts: string[]): string {
  let folder = import.meta.dirname;
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return join(folder, ...parts);
}

/** The per-user folder, or a folder inside it. It is made if missing, for this user alone. */
export function homeFolder(inside?: 'desktop' | 'logs' | 'recordings' | 'run'): string {
  const home = resolve(process.env.ZSCOPE_HOME || envPaths('zscope', { suffix: '' }).data);
  const folder = inside ? join(home, inside) : home;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return folder;
}
