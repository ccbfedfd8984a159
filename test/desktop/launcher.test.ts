// The bare `zscope` command, with a shell script in the place of Electron's binary.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { projectRoot, run, scratchFolder, start } from '../support/commands.ts';

function withElectron(script) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'electron'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return { cwd: folder, env: { DISPLAY: ':99', ELECTRON_OVERRIDE_DIST_PATH: folder, ELECTRON_RUN_AS_NODE: '1' } };
}

async function expectBrowserFallback(options, reason) {
  const zscope = start('zscope', [], options);
  const [address] = await zscope.shows('stdout', /http:\S+/);
  expect((await fetch(address)).status).toBe(200);
  expect(zscope.output.stderr.split('\n')[0]).toBe(`${reason}, so the window is served to a browser instead.`);
  expect((await zscope.stop()).status).toBe(0);
}

describe.runIf(process.platform === 'linux')('zscope', () => {
  test('starts Electron on the package, with the file', async () => {
    const options = withElectron('echo "$@" "$ELECTRON_RUN_AS_NODE" > arguments');
    writeFileSync(join(options.cwd, 'line.pcap'), '');
    expect(await run('zscope', ['line.pcap'], options)).toMatchObject({ status: 0, stderr: '' });
    expect(readFileSync(join(options.cwd, 'arguments'), 'utf8')).toBe(`${projectRoot} ${options.cwd}/line.pcap \n`);
  });

  test('serves the window where there is no display', () =>
    expectBrowserFallback({ env: { DISPLAY: '', WAYLAND_DISPLAY: '' } }, 'There is no display'));

  test('serves the window where Electron cannot run', () =>
    expectBrowserFallback(
      withElectron('echo "[1:FATAL:sandbox.cc] No usable sandbox" >&2; exit 133'),
      'Electron did not start (No usable sandbox)',
    ));
});

test.each([
  [['decod', 'line.pcap', '--json'], 'zscope: there is no command or file decod; did you mean decode?\n'],
  [['line.pcap'], 'zscope: there is no file line.pcap\n'],
])('zscope %j is a mistake', async (args, stderr) => {
  expect(await run('zscope', args)).toEqual({ status: 2, stdout: '', stderr });
});
