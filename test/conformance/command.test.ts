import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { jsonLines, run, scratchFolder } from '../support/commands.ts';
import { listeningSecondary } from './bench.ts';

/** These cases never wait T1 out, so it can be long enough for any load. */
const quick = (line, only) => ['test', 'secondary', '--line', line, '--address', 'C1', '--t1', '20000', '--only', only];

describe('zscope test', () => {
  it('warns first, and exits 0 for a correct device', async () => {
    const { status, stdout, stderr } = await run(
      'zscope',
      quick(await listeningSecondary({}), 'connect,frmr-nr-ahead'),
    );
    expect(stderr).toMatch(/^This test resets the link/);
    expect(stdout).toMatch(/^pass {2}frmr-nr-ahead /m);
    expect(stdout).toMatch(/3 passed, 0 failed, 0 not applicable.*\n.*not an ISO or IBM certification/);
    expect(status).toBe(0);
  });

  it('exits 1 for a faulty one, and writes every kind of report', async () => {
    const home = scratchFolder();
    const outputs = ['--json', '--junit', 'a.xml', '--html', 'a.html', '-w', 'a.pcapng'];
    const args = [...quick(await listeningSecondary(), 'frmr-nr-ahead,longest-frame'), ...outputs];
    const { status, stdout } = await run('zscope', args, { home });
    expect(status).toBe(1);

    const report = JSON.parse(stdout);
    expect(report).toMatchObject({
      version: 1,
      role: 'secondary',
      address: 0xc1,
      passed: 1,
      failed: 1,
      notApplicable: 1,
    });
    const failed = report.cases[2];
    expect(failed).toMatchObject({ id: 'frmr-nr-ahead', verdict: 'fail', seen: 'FRMR 31 60 04 (V(S)=0, V(R)=3, Y)' });

    const junit = readFileSync(join(home, 'a.xml'), 'utf8');
    expect(junit).toContain('tests="3" failures="1" errors="0" skipped="1"');
    expect(junit).toMatch(/name="frmr-nr-ahead: [^>]*><failure message="Expected FRMR 31 60 08/);

    const page = readFileSync(join(home, 'a.html'), 'utf8');
    expect(page).toContain(failed.seen);
    writeFileSync(join(home, 'inner.pcapng'), Buffer.from(/base64,([^"]+)/.exec(page)[1], 'base64'));
    for (const file of ['a.pcapng', 'inner.pcapng']) {
      const frames = jsonLines((await run('zscope', ['decode', file, '--json'], { home })).stdout);
      expect(frames[failed.frames.at(-1).n - 1]).toMatchObject({ type: 'FRMR', info: '316004' });
      expect(frames.slice(-2).map(({ type }) => type)).toEqual(['DISC', 'UA']);
    }
  });

  it('lists its cases without a line', async () => {
    const { status, stdout } = await run('zscope', ['test', 'primary', '--list', '--only', 'timing']);
    expect(stdout).toMatch(/^timing\n {2}poll-unanswered +Polls again/m);
    expect(status).toBe(0);
  });

  it.each([
    [['--address', 'FF'], /FF addresses all stations/],
    [['--address', 'C1', '--window', '8'], /needs modulo 128/],
    [['--address', 'C1', '--html', 'missing/a.html'], /cannot write missing\/a.html/],
    [['--address', 'C1', '--html', 'a', '-w', 'a'], /a file of their own/],
    [[], /give --line and --address/],
  ])('refuses %j before it touches the line', async (args, message) => {
    const { status, stderr } = await run('zscope', ['test', 'secondary', '--line', 'emulated:none', ...args]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toContain('resets the link');
    expect(status).toBe(2);
  });
});
