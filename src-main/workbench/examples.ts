// The configurations that ship in examples/.
import { readFile, readdir } from 'node:fs/promises';
import type { Example } from '../../src-shared/api/live.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { packagePath } from '../system/paths.ts';

async function exampleNames(): Promise<string[]> {
  return (await readdir(packagePath('examples'))).filter((name) => name.endsWith('.answ')).sort();
}

/** The first line of the first comment. */
function titleOf(text: string): string | undefined {
  return /^[ \t]*(?:\/\*|[*;])[\s*]*(\S.*?)[\s.]*(?:\*\/.*)?$/m.exec(text)?.[1];
}

export async function listExamples(): Promise<Example[]> {
  const names = await exampleNames();
  const texts = await Promise.all(names.map((name) => readFile(packagePath('examples', name), 'utf8')));
  return names.map((name, index) => ({ name, title: titleOf(texts[index]!) ?? name }));
}

export async function examplePath(name: string): Promise<string> {
  if (!(await exampleNames()).includes(name)) throw new UserError(`there is no example named ${name}`);
  return packagePath('examples', name);
}
