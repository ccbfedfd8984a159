// Makes a clone ready to run: installs the packages and builds, each only when out of date.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const buildStamp = 'out/.built';
const buildInputs = [
  'src-main',
  'src-shared',
  'src-renderer',
  'scripts/build-quick-start.js',
  'electron.vite.config.ts',
  'package.json',
];

function changedMs(relativePath) {
  const path = join(root, relativePath);
  if (!existsSync(path)) return 0;
  const inside = statSync(path).isDirectory() ? readdirSync(path, { recursive: true }) : [];
  return Math.max(statSync(path).mtimeMs, ...inside.map((name) => statSync(join(path, name)).mtimeMs));
}

function isBuildCurrent() {
  if (Math.max(...buildInputs.map(changedMs)) > changedMs(buildStamp)) return false;
  // The quick start's bytecode suits only the Node that made it.
  return readFileSync(join(root, buildStamp), 'utf8') === process.version;
}

function run(command, args) {
  // Progress goes to stderr, which leaves stdout to the command that follows.
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], shell: command === 'npm' });
  if (status !== 0) process.exit(status ?? 1);
}

// An install from a git URL runs this with its own settings, such as --global, in the environment.
const install = ['ci', '--include=dev', '--ignore-scripts', '--global=false', '--dry-run=false', '--prefix=.'];
if (!existsSync(join(root, 'node_modules/electron-vite'))) run('npm', install);

if (process.argv.includes('--force') || !isBuildCurrent()) {
  run(process.execPath, ['node_modules/electron-vite/bin/electron-vite.js', 'build', '--logLevel', 'warn']);
  run(process.execPath, ['scripts/build-quick-start.js']);
  writeFileSync(join(root, buildStamp), process.version);
}
