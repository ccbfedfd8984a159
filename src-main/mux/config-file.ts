// Configurations on disk: `.answ` with its includes, or `.tmem`. The content tells which.
import { readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, normalize, resolve } from 'node:path';
import { decodeTextFile } from '../../src-shared/base/text-encoding.ts';
import { printable } from '../../src-shared/base/text.ts';
import { UserError, messageOf } from '../../src-shared/base/user-error.ts';
import { type Problem, checkConfig } from '../../src-shared/config/checks.ts';
import { type Severity, formatCounts, formatDiagnostic } from '../../src-shared/config/diagnostics.ts';
import type { Source } from '../../src-shared/config/lexer.ts';
import type { MuxConfig } from '../../src-shared/config/model.ts';
import { parseAnsw } from '../../src-shared/config/parse.ts';
import { isAnsw } from '../../src-shared/config/recognise.ts';
import { isTmem, parseTmem } from '../../src-shared/config/tmem.ts';
import { formatEndpoint, parseLine } from '../adapters/line-spec.ts';
import type { FileScope } from '../system/file-scope.ts';
import { fileError } from '../system/system-error.ts';

/** Room for the `.tmem` of the largest configuration. */
const MAX_FILE_BYTES = 64 * 1024 * 1024;

export interface ConfigFile {
  config: MuxConfig;
  warnings: string[];
  /** Every file that was read, the named one first. */
  paths: string[];
}

interface Reading {
  config?: MuxConfig;
  messages: { severity: Severity; text: string }[];
}

/** Tells a configuration from a capture by its first few kilobytes. */
export function isConfigFile(start: Uint8Array): boolean {
  const text = decodeTextFile(start);
  return isTmem(text) || isAnsw(text);
}

/** Throws one UserError that lists every fault. `files` confines the includes; `path` is the caller's to check. */
export function readConfigFile(path: string, files?: FileScope): ConfigFile {
  const paths: string[] = [];
  const read = (file: string, realPath = file): Source => {
    paths.push(realPath);
    return { file, text: readText(realPath, file) };
  };
  const source = read(normalize(path), path);
  const { config, messages } = isTmem(source.text)
    ? readTmem(source)
    : readAnsw(source, (file) => read(file, files?.resolve(resolve(file))));
  const texts = messages.map(({ text }) => printable(text));
  if (config) return { config, warnings: texts, paths };
  const errors = messages.filter(({ severity }) => severity === 'error').length;
  const counts = formatCounts(errors, messages.length - errors);
  throw new UserError([`${source.file} cannot be used:`, ...texts, `${counts}.`].join('\n'));
}

export function readText(path: string, shownName: string): string {
  try {
    const stats = statSync(path);
    // A pipe or a device could keep a running mux waiting for ever.
    if (!stats.isFile() && !stats.isDirectory()) throw new Error('it is not an ordinary file');
    if (stats.size > MAX_FILE_BYTES) throw new Error('it is far too large for a configuration');
    return decodeTextFile(readFileSync(path));
  } catch (error) {
    throw fileError('read', shownName, error);
  }
}

function readAnsw(source: Source, read: (file: string) => Source): Reading {
  const { config, diagnostics } = parseAnsw(source, {
    include: (name, fromFile) => read(isAbsolute(name) ? normalize(name) : join(dirname(fromFile), name)),
    checkLine: lineChecker(),
  });
  if (!config && !isAnsw(source.text) && source.text.trim() !== '') {
    const fix = 'an .answ file starts with TTGEN, and a .tmem from another product must be made again with ttgen';
    throw new UserError(`${source.file} is not a configuration: ${fix}`);
  }
  return { config, messages: diagnostics.map((found) => ({ ...found, text: formatDiagnostic(found) })) };
}

function readTmem({ file, text }: Source): Reading {
  const config = parseTmem(text, file);
  const problems: Pick<Problem, 'severity' | 'message'>[] = checkConfig(config);
  const checkLine = lineChecker();
  for (const line of config.ports.flatMap(({ lines }) => lines)) {
    try {
      checkLine(line);
    } catch (error) {
      problems.push({ severity: 'error', message: messageOf(error) });
    }
  }
  return {
    config: problems.some(({ severity }) => severity === 'error') ? undefined : config,
    messages: problems.map(({ severity, message }) => ({ severity, text: `"${file}": ${severity}: ${message}` })),
  };
}

/** Checks each LINE of one configuration, and that no two need the same device or listening port. */
export function lineChecker(): (line: string) => void {
  const taken = new Set<string>();
  return (line) => {
    const spec = parseLine(line);
    const device = 'path' in spec ? spec.path : spec.kind === 'listen' && spec.port !== 0 && formatEndpoint(spec);
    if (!device) return;
    if (taken.has(device)) throw new UserError(`${device} is already used by another Line; give each its own`);
    taken.add(device);
  };
}
