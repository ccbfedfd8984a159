// Runs the built commands as a user would.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, onTestFinished } from 'vitest';

export const projectRoot = resolve(import.meta.dirname, '../..');

/** A folder that lasts for one test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'zscope-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Starts `zscope`, `zterm` or another of our commands in a home folder of its own. It is killed with the test. */
export function start(command, args, { home = scratchFolder(), cwd = home, env = {} } = {}) {
  const child = spawn(process.execPath, [join(projectRoot, 'bin', `${command}.js`), ...args], {
    cwd,
    env: { ...process.env, ZSCOPE_HOME: home, ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
  }
  child.stdin.on('error', () => undefined);
  const finished = once(child, 'close').then(([status]) => ({ status, ...output }));
  onTestFinished(() => void child.kill('SIGKILL'));

  return {
    child,
    output,
    finished,
    /** Waits until the stream has matched, and returns the match. */
    async shows(stream, pattern) {
      await expect.poll(() => output[stream], { interval: 20 }).toMatch(pattern);
      return output[stream].match(pattern);
    },
    stop(signal = 'SIGINT') {
      child.kill(signal);
      return finished;
    },
  };
}

/** Runs a command to its end, and returns `{ status, stdout, stderr }`. */
export function run(command, args, { input = '', ...options } = {}) {
  const { child, finished } = start(command, args, options);
  child.stdin.end(input);
  return finished;
}

export function jsonLines(text) {
  return text.split('\n').flatMap((line) => (line ? [JSON.parse(line)] : []));
}
