// The package as a user installs it, outside the checkout.
import { execFile, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { projectRoot } from '../support/commands.ts';
import { lacks } from '../support/needs.ts';
import { ptyPair } from '../support/pty.ts';

const INSTALL_MS = 20 * 60_000;
const isFromOuterNpm = (name) => /^npm_(config_local_prefix|package_|lifecycle_)/.test(name);

const SOURCES = {
  async 'a tarball'(shell, folder) {
    await shell(`npm pack --silent --pack-destination "${folder}"`, { cwd: projectRoot });
    return `./${readdirSync(folder).find((name) => name.endsWith('.tgz'))}`;
  },
  async 'a git URL'(shell) {
    const commit = (await shell('git rev-parse HEAD', { cwd: projectRoot })).trim();
    return `git+${pathToFileURL(projectRoot)}#${commit}`;
  },
};

describe.each(Object.keys(SOURCES))('installed from %s', (source) => {
  const folder = mkdtempSync(join(tmpdir(), 'zscope-install-'));
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isFromOuterNpm(name))),
    PATH: `${join(folder, 'node_modules/.bin')}:${process.env.PATH}`,
    ZSCOPE_HOME: join(folder, 'home'),
    DISPLAY: '',
    WAYLAND_DISPLAY: '',
  };
  const shell = async (command, options) =>
    (await promisify(execFile)('bash', ['-ec', command], { cwd: folder, env, ...options })).stdout;

  function background(command) {
    const child = spawn('bash', ['-c', `exec ${command}`], { cwd: folder, env });
    onTestFinished(() => void child.kill('SIGKILL'));
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
    return async (pattern) => (await expect.poll(() => output).toMatch(pattern), output.match(pattern));
  }

  beforeAll(async () => {
    writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
    await shell(`npm install --no-audit --no-fund "${await SOURCES[source](shell, folder)}"`);
    await shell('cp node_modules/zscope/examples/* .');
  }, INSTALL_MS);
  afterAll(() => rmSync(folder, { recursive: true, force: true }), INSTALL_MS);

  test('every command loads, and its help has an example', async () => {
    const { bin } = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));
    const subcommands = readdirSync(join(projectRoot, 'src-main/hosts/cli/commands'));
    for (const command of [...Object.keys(bin), ...subcommands.map((file) => `zscope ${file.replace('.ts', '')}`)]) {
      expect(await shell(`${command} --help`), command).toMatch(/Examples?:/);
    }
  });

  test("HP's installation check runs, and its recording is read", async () => {
    onTestFinished(() => shell('zmasterd stop'));
    const output = await shell(`
      ttgen hdlcnrm_sample.answ
      zmasterd cold hdlcnrm_sample.tmem -w check.pcapng
      echo 'en 1 20' | zmntr
      printf 'rc 1 20\\ntx 1 40 0 1\\nrx li,,0.1\\n' | zterm
      zmasterd stop
      zmlog
      zscope ports
      zscope convert check.pcapng check.html
      zscope decode check.pcapng --filter 'type == "I"' --json`);
    expect(output).toMatch(/TX test complete[^]*ZLU 11: message of 40 bytes[^]*Link up[^]*"length":40/);
  });

  test.skipIf(lacks('socat'))('a serial port opens', async () => {
    const { a, b } = await ptyPair();
    const far = background(`zscope station secondary --line serial:${b} --address C1`);
    await far(/Line available/);
    await shell(`echo HELLO | zscope station primary --line serial:${a} --address C1`);
    await far(/^HELLO$/m);
  });

  test("SyncLink's thread and native module load", async () => {
    const failure = await shell('zscope capture --line synclink:/dev/null -w none.pcapng').catch((error) => error);
    expect([failure.code, failure.stderr]).toEqual([2, expect.stringMatching(/\/dev\/null.*SyncLink/)]);
  });

  test('the API runs, and has its types', async () => {
    expect(await shell('node hello.js')).toMatch(/Received: HELLO/);
    mkdirSync(join(folder, 'typed'));
    const program = "import { type Status, attach } from 'zscope';\nconst mux = await attach();\n";
    const send = 'const status: Status = await mux.send(1, new Uint8Array());\n// @ts-expect-error\nmux.send("1");\n';
    writeFileSync(join(folder, 'typed/program.ts'), program + send);
    const tsc = join(projectRoot, 'node_modules/typescript/bin/tsc');
    expect(await shell(`node "${tsc}" --noEmit --strict --module nodenext typed/program.ts`)).toBe('');
  });

  test('zscope has Electron to start, and without a display serves the window to a browser', async () => {
    expect(await shell("node -p \"require.resolve('electron', { paths: ['node_modules/zscope'] })\"")).toMatch(folder);
    const [address] = await background('zscope')(/(?<=There is no display[^]*)http:\S+(?=\s)/);
    const [, script] = (await (await fetch(address)).text()).match(/<script[^>]* src="([^"]+)"/);
    expect((await fetch(new URL(script, address))).headers.get('content-type')).toMatch(/javascript/);
  });
});
