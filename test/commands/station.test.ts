import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { jsonLines, run, scratchFolder, start } from '../support/commands.ts';
import { lacks } from '../support/needs.ts';
import { ptyPair } from '../support/pty.ts';
import { freePort } from '../support/free-port.ts';

const station = (role, line, ...more) => ['station', role, '--line', line, '--address', 'C1', ...more];
const decode = async (path) => jsonLines((await run('zscope', ['decode', path, '--json'])).stdout);
const SNRM = Buffer.from('7ec193277a7e', 'hex');

/** A secondary on loopback TCP, and the LINE that reaches it. */
async function secondary(...options) {
  const port = await freePort();
  return { far: start('zscope', station('secondary', `listen:${port}`, ...options)), line: `tcp:127.0.0.1:${port}` };
}

describe('zscope station', () => {
  test.skipIf(lacks('socat'))('exchanges 1,000 messages over serial ports, and records them', async () => {
    const { a, b } = await ptyPair();
    const recording = join(scratchFolder(), 'line.pcapng');
    const messages = Array.from({ length: 1000 }, (_, index) => `message ${index} ~}~`);
    const input = `${messages.join('\n')}\n`;
    const far = start('zscope', station('secondary', `serial:${b}?baud=115200`, '--echo'));
    await far.shows('stderr', /Line available/);
    const line = `serial:${a}?baud=115200`;
    const near = await run('zscope', station('primary', line, '--t1', '20000', '-w', recording), { input });
    expect(near).toMatchObject({ status: 0, stdout: input });
    await far.shows('stderr', /IO_OK[^]*IO_LNK_DSC/);
    expect(await far.stop()).toMatchObject({ status: 0, stdout: input });

    const frames = await decode(recording);
    for (const dir of ['command', 'response']) {
      const sent = frames.filter((frame) => frame.type === 'I' && frame.dir === dir);
      expect(sent.map(({ info }) => Buffer.from(info, 'hex').toString())).toEqual(messages);
    }
    expect([...frames.slice(0, 2), ...frames.slice(-2)].map(({ type }) => type)).toEqual(['SNRM', 'UA', 'DISC', 'UA']);
    expect(new Set(frames.map(({ fcs }) => fcs))).toEqual(new Set(['good']));
  });

  test('holds its messages until a late secondary answers', async () => {
    const port = await freePort();
    const silent = createServer((socket) => socket.once('data', () => setTimeout(() => socket.destroy(), 1000)));
    await once(silent.listen(port, '127.0.0.1'), 'listening');
    const near = start('zscope', station('primary', `tcp:127.0.0.1:${port}`, '--t1', '300', '--n2', '1'));
    near.child.stdin.end('one\r\n\r\nthree');
    await near.shows('stderr', /IO_TX_RETRY.*down/);
    await once(silent.close(), 'close');
    const far = start('zscope', station('secondary', `listen:${port}`));
    await far.shows('stdout', /^one\n\nthree\n$/);
    expect((await near.finished).stderr).not.toMatch(/IO_DOWN/);
  });

  test('exits with 1 and names the line when the secondary is gone for good', async () => {
    const { far, line } = await secondary();
    const near = start('zscope', station('primary', line, '--t1', '500', '--n2', '2'));
    near.child.stdin.write('first\n');
    await far.shows('stdout', /first/);
    far.child.kill('SIGSTOP');
    near.child.stdin.end('second\n');
    expect(await near.finished).toMatchObject({ status: 1, stderr: expect.stringMatching(/IO_\w+: .*line 2 was not/) });
  });

  test('keeps any bytes to one line of text, and names a line of bad hex', async () => {
    const { far, line } = await secondary('--echo');
    const near = await run('zscope', station('primary', line, '--hex'), {
      input: '1b5b324a0a09\nc1 zz\nC8 C9\nc3a9\n',
    });
    expect(near).toMatchObject({ status: 2, stdout: '1b5b324a0a09\nc8c9\nc3a9\n' });
    expect(near.stderr).toMatch(/line 2 was not sent: "z" at column 4/);
    expect((await far.stop()).stdout).toBe('\\x1B[2J\\x0A\t\n\\xC8\\xC9\né\n');
  });

  test.each([
    [['--window', '8'], /--window 8 needs --modulo 128/],
    [['--address', 'FF'], /01 to FE/],
    [['--line', 'serial:/no/such/port'], /\/no\/such\/port/],
  ])('refuses %j', async (options, message) => {
    const { status, stderr } = await run('zscope', station('primary', 'emulated:x', ...options));
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

describe('zscope capture', () => {
  test('runs until it is stopped, even on a line that holds nothing open', async () => {
    const monitor = start('zscope', ['capture', '--line', 'emulated:x', '-w', 'line.pcapng']);
    await monitor.shows('stderr', /Line available/);
    // Time enough to end by itself.
    await pause(1000);
    expect(await monitor.stop()).toMatchObject({ status: 0, stderr: expect.stringContaining('Recorded 0 frames') });
  });

  test('records what arrives, damaged frames too, up to its count, and sends nothing', async () => {
    const port = await freePort();
    const path = join(scratchFolder(), 'line.pcapng');
    const monitor = start('zscope', ['capture', '--line', `listen:${port}?dir=command`, '-w', path, '--count', '2']);
    await monitor.shows('stderr', /Recording to/);
    const heard = [];
    const socket = connect(port, '127.0.0.1').on('data', (bytes) => heard.push(bytes));
    onTestFinished(() => socket.destroy());
    socket.write(Buffer.concat([SNRM, Buffer.from('7ec193277b7e', 'hex'), SNRM]));
    expect(await monitor.finished).toMatchObject({ status: 0, stderr: expect.stringMatching(/2 frames, 1 of them/) });
    expect(await decode(path)).toMatchObject([{ type: 'SNRM', dir: 'command', fcs: 'good' }, { fcs: 'bad' }]);
    expect(heard).toEqual([]);
  });
});
