// Shows that the simulator can fail: breaks one rule at a time in a copy of the source, and runs seeds until one objects.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MUTATIONS } from '../test/simulation/mutations.ts';

const root = join(import.meta.dirname, '..');
const COPIED = [
  'package.json',
  'tsconfig.json',
  'src-main',
  'src-shared',
  'scripts',
  'test/simulation',
  'test/support',
];
const SEEDS = '2000';

function firstFailure(copy, { file, rule, broken }) {
  const source = readFileSync(join(root, file), 'utf8');
  if (!source.includes(rule)) throw new Error(`${file} no longer has: ${rule}`);
  writeFileSync(join(copy, file), source.replace(rule, broken));
  const command = ['--import', 'tsx', 'scripts/simulate.ts', '--seeds', SEEDS, '--bail'];
  const { stdout, stderr } = spawnSync(process.execPath, command, { cwd: copy, encoding: 'utf8' });
  writeFileSync(join(copy, file), source);
  if (stdout === '') throw new Error(stderr);
  return /^seed .*/m.exec(stdout)?.[0];
}

const copy = mkdtempSync(join(tmpdir(), 'zscope-mutant-'));
try {
  for (const path of COPIED) cpSync(join(root, path), join(copy, path), { recursive: true });
  symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'), 'junction');
  for (const mutation of MUTATIONS) {
    const failure = firstFailure(copy, mutation);
    console.log(`${mutation.name}\n  ${failure ?? `NOT CAUGHT in ${SEEDS} seeds`}`);
    if (!failure) process.exitCode = 1;
  }
} finally {
  rmSync(copy, { recursive: true });
}
