// settings.json in the per-user folder. The desktop app and a server may share it, so each use reads it afresh.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { decodeTextFile } from '../../src-shared/base/text-encoding.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { homeFolder } from './paths.ts';
import { replaceFile } from './replace-file.ts';
import { errorCode, fileError } from './system-error.ts';

const VERSION = 1;

/** Keys that it does not know are kept. */
const schema = z.looseObject({ version: z.literal(VERSION), recentFiles: z.array(z.string()).default([]) });
const newer = z.object({ version: z.number().gt(VERSION) });

export type Settings = z.infer<typeof schema>;

export class SettingsFile {
  private readonly path = join(homeFolder(), 'settings.json');
  private changes: Promise<unknown> = Promise.resolve();

  /** Throws a UserError for a file that is damaged or from a newer zscope. Such a file is never overwritten. */
  read(): Promise<Settings> {
    return this.changes.then(() => this.load());
  }

  change(edit: (settings: Settings) => Settings): Promise<void> {
    const done = this.read().then((settings) =>
      replaceFile(this.path, (file) => file.writeFile(`${JSON.stringify(edit(settings), undefined, 2)}\n`)),
    );
    this.changes = done.catch(() => undefined);
    return done;
  }

  private async load(): Promise<Settings> {
    const text = await readFile(this.path).then(decodeTextFile, (error: unknown) => {
      if (errorCode(error) === 'ENOENT') return '';
      throw fileError('read', this.path, error);
    });
    const content = text.trim() === '' ? { version: VERSION } : parseJson(text);
    const { data } = schema.safeParse(content);
    if (data) return data;
    const fault = newer.safeParse(content).success ? 'is from a newer zscope' : 'is damaged; mend it or delete it';
    throw new UserError(`${this.path} ${fault}`);
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
