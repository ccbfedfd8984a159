// Two stations and a tap, each a process of the built command, on one bench.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { until } from '../adapters/support.ts';
import { jsonLines, run, scratchFolder, start } from '../support/commands.ts';
import { bench, skip } from './bench.ts';

const station = (role, { line }, ...more) => ['station', role, '--line', line, '--address', 'C1', ...more];

describe.skipIf(skip)('the commands on SyncLink ports', () => {
  test.for(['Linux USB', 'Windows'])('%s: two stations talk, and a tap records both sides', async (driver) => {
    const [near, far, commands, responses] = bench(driver, { modem_bps: 64_000 });
    near.set({ modem_bps: 0 });
    const recording = join(scratchFolder(), 'tap.pcapng');
    const sides = ['--line', `${commands.line}?dir=command`, '--line', `${responses.line}?dir=response`];
    const tap = start('zscope', ['capture', ...sides, '--encoding', 'nrzi', '-w', recording]);
    const secondary = start('zscope', station('secondary', far, '--encoding', 'nrzi', '--echo'));
    const isListening = (device) => device.get('encoding') === 3 && device.get('receiver') === 1;
    await until(() => [far, commands, responses].map(isListening)).toEqual([true, true, true]);

    const messages = Array.from({ length: 20 }, (_, index) => `message ${index}`);
    const input = `${messages.join('\n')}\n`;
    const settings = ['--encoding', 'nrzi', '--clock', 'internal', '--rate', '57600'];
    const primary = await run('zscope', station('primary', near, ...settings, '--t1', '20000'), { input });
    expect(primary).toMatchObject({ status: 0, stdout: input });
    await until(() => commands.get('queued') + responses.get('queued')).toBe(0);
    expect([(await secondary.stop()).status, (await tap.stop()).status]).toEqual([0, 0]);

    const frames = jsonLines((await run('zscope', ['decode', recording, '--json'])).stdout);
    for (const dir of ['command', 'response']) {
      const sent = frames.filter((frame) => frame.type === 'I' && frame.dir === dir);
      expect(sent.map(({ info }) => Buffer.from(info, 'hex').toString())).toEqual(messages);
    }
    expect(frames).toHaveLength(near.get('writes') + far.get('writes'));
    expect([commands.get('writes'), responses.get('writes')]).toEqual([0, 0]);
  });

  test.for(['Linux USB', 'Windows'])("%s: zmntr's LB proves the adapter on its own loop", async (driver) => {
    const [device] = bench(driver);
    const home = scratchFolder();
    const port = `Port 0:0 RS232 57600 Int SDLC x1 NRZ\nLine "${device.line}"`;
    const terminal = 'Term 1 0:0 HDLCNRM.P 00C1H 4024H 0 0 0 0 0 "One"';
    const sections = [
      'Interface-Definition\nMux 0 0:0',
      `Port-Definition\n${port}`,
      `Terminal-Definition\n${terminal}`,
    ];
    writeFileSync(join(home, 'one.answ'), ['TTGEN', ...sections, 'End$'].join('\n'));
    await start('zmasterd', ['cold', '--foreground', 'one.answ'], { home }).shows('stderr', /is ready/);
    await expect.poll(async () => (await run('zmntr', [], { home, input: 'tt 1' })).stdout).toMatch(/Disabled/);
    const { status, stdout } = await run('zmntr', [], { home, input: 'lb 0:0' });
    expect([status, stdout]).toEqual([0, expect.stringMatching(/passed/i)]);
    expect(device.get('writes')).toBeGreaterThan(0);
  });

  test('a port that cannot be opened ends the command with status 2 and advice', async () => {
    const [device] = bench('Linux PCI', { no_discipline: 1 });
    const { status, stderr } = await run('zscope', station('primary', device));
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^zscope: cannot open SyncLink .*modprobe n_hdlc"\n$/)]);
  });
});
