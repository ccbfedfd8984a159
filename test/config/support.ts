import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../../src-shared/base/user-error.ts';
import { parseAnsw } from '../../src-shared/config/parse.ts';
import { projectRoot } from '../support/commands.ts';

export const examplePath = (name) => join(projectRoot, 'examples', name);
export const exampleNames = readdirSync(examplePath('')).filter((name) => name.endsWith('.answ'));
export const example = (name) => readFileSync(examplePath(name), 'utf8');

export const PORT = 'Port 0:0 RS232 9600 Ext SDLC x1 NRZ';

export function term(zlu, { port = '0:0', type = 'HDLCNRM.P', poll = zlu, select = '4024H' } = {}) {
  return `Term ${zlu} ${port} ${type} ${poll} ${select} 0 0 0 0 0 "T${zlu}"`;
}

/** With one line in each part, they are lines 3, 5, 7 and 9. */
export function answ({ settings = '', cards = 'Mux 0 0:0', ports = PORT, terms = term(1) } = {}) {
  const sections = ['Configuration', settings, 'Interface-Definition', cards, 'Port-Definition', ports];
  return ['TTGEN', ...sections, 'Terminal-Definition', terms, 'End$', ''].flat().join('\n');
}

export function parse(text, files = {}) {
  const include = (file) => {
    if (!Object.hasOwn(files, file)) throw new UserError(`cannot read ${file}`);
    return { file, text: files[file] };
  };
  return parseAnsw({ file: 'x.answ', text }, { include });
}

/** Each diagnostic as `severity line [the text that it marks] message`. */
export function marks(text, files = {}) {
  return parse(text, files).diagnostics.map(({ severity, file, line, offset, length, message }) => {
    return `${severity} ${line} [${(files[file] ?? text).slice(offset, offset + length)}] ${message}`;
  });
}
