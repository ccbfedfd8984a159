// Starts the desktop window from plain Node, or finds out why it cannot.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { printable } from '../../../src-shared/base/text.ts';
import { packagePath } from '../../system/paths.ts';
import { causeOf } from '../../system/system-error.ts';

const LONGEST_DOWNLOAD_MS = 10 * 60_000;
/** A failure this soon means that Electron cannot run here, as for want of a library or of its sandbox. */
const START_UP_MS = 10_000;
const KEPT_ERROR_CHARACTERS = 4096;

export type Launch = { exitStatus: number } | { obstacle: string };

function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env;
  return ['win32', 'darwin'].includes(process.platform) ? !SSH_CONNECTION : Boolean(DISPLAY || WAYLAND_DISPLAY);
}

function electronPackageEntry(): string | undefined {
  try {
    return createRequire(packagePath('package.json')).resolve('electron');
  } catch {
    return undefined;
  }
}

/** Loading Electron's package gives the binary's path, after a download if need be. A child keeps its noise away. */
async function electronBinary(entry: string): Promise<string | undefined> {
  const mustDownload = !existsSync(join(dirname(entry), 'path.txt')) && !process.env.ELECTRON_OVERRIDE_DIST_PATH;
  const showsProgress = mustDownload && process.stderr.isTTY;
  if (showsProgress) process.stderr.write('Fetching Electron, this once…');
  const args = ['--print', 'require(process.argv[1])', entry];
  const result = await promisify(execFile)(process.execPath, args, { timeout: LONGEST_DOWNLOAD_MS }).catch(
    () => undefined,
  );
  if (showsProgress) process.stderr.write('\r\x1b[K');
  return result?.stdout.trimEnd().split('\n').at(-1);
}

async function runElectron(binary: string, files: string[]): Promise<Launch> {
  // An editor's terminal may set this, and Electron would then run as plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(binary, [packagePath(), ...files], { env, stdio: ['ignore', 'inherit', 'pipe'] });
  const startedMs = performance.now();
  let errors = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    errors = (errors + text).slice(-KEPT_ERROR_CHARACTERS);
    if (process.env.ZSCOPE_DEBUG) process.stderr.write(text);
  });
  let isInterrupted = false;
  const stop = (): void => void ((isInterrupted = true), child.kill());
  process.on('SIGINT', stop).on('SIGTERM', stop);

  try {
    const [status] = (await once(child, 'close')) as [number | null];
    if (status === 0 || isInterrupted) return { exitStatus: 0 };
    if (performance.now() - startedMs > START_UP_MS) return { exitStatus: status ?? 1 };
    const lines = errors.trim().split('\n');
    const cause = (lines.find((line) => line.includes('FATAL')) ?? lines.at(-1)!).replace(/^\[.*?\] */, '');
    return { obstacle: `Electron did not start (${printable(cause) || `status ${status}`})` };
  } catch (error) {
    return { obstacle: `Electron did not start (${causeOf(error)})` };
  } finally {
    process.off('SIGINT', stop).off('SIGTERM', stop);
  }
}

/** Resolves when the window has closed. */
export async function launchElectron(files: string[]): Promise<Launch> {
  if (!hasDisplay()) return { obstacle: 'There is no display' };
  const entry = electronPackageEntry();
  if (!entry) return { obstacle: 'The electron package is not installed' };
  const binary = await electronBinary(entry);
  return binary ? runElectron(binary, files) : { obstacle: 'Electron could not be downloaded' };
}
