import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { projectRoot, run, scratchFolder, start } from '../support/commands.ts';

const SAMPLE = 'hdlcnrm_sample.answ';

/** A home folder with the sample in it. Whatever zmasterd is left there is killed with the test. */
function shell() {
  const home = scratchFolder();
  copyFileSync(join(projectRoot, 'examples', SAMPLE), join(home, SAMPLE));
  const sh = (line, options) => run(line.split(' ')[0], line.split(' ').slice(1), { home, ...options });
  onTestFinished(() => sh('zmasterd kill'));
  return { home, sh };
}

test('the installation check runs from a shell, and is recorded', async () => {
  const { home, sh } = shell();
  expect((await sh(`ttgen ${SAMPLE}`)).status).toBe(0);
  expect((await sh('zmasterd cold hdlcnrm_sample.tmem -w check.pcapng')).status).toBe(0);

  const zmntr = await sh('zmntr', { input: 'en 1 20\ntt 1 20\n' });
  expect(zmntr.stdout.match(/^\d{4}(?= 00 )/gm)).toEqual(['0001', '0002', '0011', '0012']);
  const zterm = await sh('zterm', { input: 'rc 1 20\ntx 1 40 0 1\ntx 12 40 0 1\nrx li,,2\n' });
  expect(zterm.stdout).toMatch(/^\d\d:\d\d:\d\d ZCOM Interactive command utility\n\d\d:\d\d:\d\d Primary ZLU is 801\n/);
  expect(zterm.stdout).toMatch(/complete!!!.*complete!!!.*ZLU 11: message of 40 bytes.*ZLU 2: message of 40 bytes/s);
  expect([zmntr.status, zterm.status, zterm.stderr]).toEqual([0, 0, '']);

  expect((await sh('zmasterd status')).stdout).toMatch(/zmasterd \(process \d+\).*0:1.*2 of 2 terminals up/s);
  expect((await sh('zmasterd stop')).status).toBe(0);
  expect(readFileSync(join(home, 'check.pcapng'), 'latin1').match(/000001 0000 ABCD/g).length).toBeGreaterThan(1);
  expect((await sh('zmasterd status')).status).toBe(1);
});

test("consoles report by their status, and read files from the client's folder", async () => {
  const { home, sh } = shell();
  const cwd = join(home, 'elsewhere');
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'send.txt'), 'tx 1\n');
  await sh(`zmasterd cold ${SAMPLE}`);
  expect(await sh('zterm', { cwd, input: 'tr send.txt\n' })).toMatchObject({
    status: 1,
    stderr: 'zterm: ZLU 1: Terminal disabled (IO_DSBL, 1)\n',
  });
  const utf16 = await sh('zmntr', { input: Buffer.from('\ufeffzz\r\nen 1\r\n', 'utf16le') });
  expect(utf16).toMatchObject({ status: 2, stdout: expect.stringContaining('ZLU 1 enabled') });

  const zterm = start('zterm', [], { home });
  await zterm.shows('stdout', /Primary ZLU/);
  await sh('zmasterd stop');
  expect(await zterm.finished).toMatchObject({ status: 2, stderr: 'zterm: the mux has stopped\n' });
});

test('a second start is refused, and one after a kill succeeds', async () => {
  const { home, sh } = shell();
  await sh(`zmasterd cold ${SAMPLE}`);
  const second = await sh(`zmasterd cold ${SAMPLE} -w second.pcapng`);
  expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining('already running') });
  expect(existsSync(join(home, 'second.pcapng'))).toBe(false);

  const pid = Number(readFileSync(join(home, 'run/zmasterd.pid')));
  // A signal to process 0 would stop the test run itself.
  expect(pid).toBeGreaterThan(0);
  if (process.platform !== 'win32') process.kill(pid, 'SIGSTOP');
  expect((await sh('zmasterd kill')).status).toBe(0);
  expect(await sh('zterm')).toMatchObject({ status: 2, stderr: expect.stringContaining('zmasterd cold FILE') });
  expect((await sh(`zmasterd cold ${SAMPLE}`)).status).toBe(0);
});

test.each([
  ['missing.tmem', 'cannot read missing.tmem'],
  [`${SAMPLE} -w nowhere/x.pcapng`, 'nowhere/x.pcapng'],
  [`${SAMPLE} -w ${SAMPLE}`, 'is the configuration'],
  ['unplugged.answ -w earlier.pcapng', 'no-such-device'],
])('cold %s fails with its cause, and leaves things as they were', async (args, cause) => {
  const { home, sh } = shell();
  const sample = readFileSync(join(home, SAMPLE), 'utf8');
  writeFileSync(join(home, 'unplugged.answ'), sample.replace(/^\s*Port .*$/m, '$&\nLine "serial:no-such-device"'));
  writeFileSync(join(home, 'earlier.pcapng'), 'earlier');
  expect(await sh(`zmasterd cold ${args}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  expect((await sh('zmasterd status')).status).toBe(1);
  expect(readFileSync(join(home, 'earlier.pcapng'), 'utf8')).toBe('earlier');
});
