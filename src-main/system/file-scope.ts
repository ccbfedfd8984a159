import { lstatSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { UserError } from '../../src-shared/base/user-error.ts';

/** Which files a user may name: any, from a shell or the desktop; those of one folder, from a browser. */
export interface FileScope {
  /** The absolute path for a name as typed. Throws a UserError if it is out of reach. */
  resolve(name: string): string;
}

export function anyFile(workingFolder: string): FileScope {
  return { resolve: (name) => resolve(workingFolder, name) };
}

export function filesInside(folder: string): FileScope {
  return {
    resolve(name) {
      const root = realpathSync(folder);
      const path = followLinks(resolve(root, name));
      const steps = path === undefined ? '..' : relative(root, path);
      if (path === undefined || steps.split(sep)[0] === '..' || isAbsolute(steps)) {
        throw new UserError(`${name} is outside the recordings folder, the only one that a browser can reach`);
      }
      return path;
    },
  };
}

/** The real place of a path whose end may not exist yet; undefined where that cannot be told, as for a dangling link. */
function followLinks(path: string): string | undefined {
  try {
    if (lstatSync(path, { throwIfNoEntry: false })) return realpathSync(path);
  } catch {
    return undefined;
  }
  const parent = path === dirname(path) ? undefined : followLinks(dirname(path));
  return parent === undefined ? undefined : join(parent, basename(path));
}
