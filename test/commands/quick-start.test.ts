// `check`, `decode` and `stats` have a build of their own, which ZSCOPE_DEBUG turns off.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { projectRoot, run, scratchFolder } from '../support/commands.ts';

const LOG = 'TX C1 93\nRX C1 73\nTX C1 10 2C 00 02 01 00 01 03 80 20 F5 C3 11 40 40 4A D3\nRX C1 31\n';

test.each([
  ['decode', '-'],
  ['check', '-'],
  ['stats', '-', '--json'],
  ['decode', '--help'],
  ['stats'],
  ['check', '--jsn'],
])('zscope %s %s says the same from both builds', async (...args) => {
  const input = gzipSync(Buffer.from(LOG));
  const quick = await run('zscope', args, { input });
  expect(quick).toEqual(await run('zscope', args, { input, env: { ZSCOPE_DEBUG: '1' } }));
  expect(quick.stdout + quick.stderr).toMatch(args[1] === '-' && args[0] === 'decode' ? '“¢L” · LU 02' : /\w/);
});

test('the quick start finds the packages that it loads on demand', async () => {
  const file = join(scratchFolder(), 'x.sr');
  const metadata = '[device 1]\ncapturefile=logic-1\ntotal probes=1\nsamplerate=1 kHz\nprobe1=D0\nunitsize=1\n';
  writeFileSync(
    file,
    zipSync({ version: Buffer.from('2'), metadata: Buffer.from(metadata), 'logic-1-1': new Uint8Array(99) }),
  );
  expect((await run('zscope', ['decode', file])).stderr).toMatch('No channel changes its level');
});

test('V8 accepts the bytecode of the build', () => {
  const script = "require('./bin/quick-start.js').load().script.cachedDataRejected";
  expect(execFileSync(process.execPath, ['-p', `String(${script})`], { cwd: projectRoot, encoding: 'utf8' })).toBe(
    'false\n',
  );
});

test('a mistake in a filter is marked under it', async () => {
  expect(await run('zscope', ['decode', '-', '--filter', 'pf && nss'])).toEqual({
    status: 2,
    stdout: '',
    stderr: 'zscope: filter, column 7: there is no field nss; did you mean ns?\n  pf && nss\n        ^^^\n',
  });
});
