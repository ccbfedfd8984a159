// What a recording does when its process is killed or its disk is full, seen from the built commands.
import { once } from 'node:events';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startEngine } from '../../src-main/hosts/engine.ts';
import { ringOptionsOf } from '../../src-main/hosts/cli/ring-options.ts';
import { anyFile } from '../../src-main/system/file-scope.ts';
import { connectToEngine } from '../../src-shared/api/client.ts';
import { projectRoot, run, scratchFolder, start } from '../support/commands.ts';
import { channelPair } from '../workbench/channel-pair.ts';
import { framesIn, recordsOf } from './support.ts';

const SNRM = Buffer.from('7ec193277a7e', 'hex');

/** A LINE that sends whoever connects so many frames, and then falls silent. */
async function lineSending(count) {
  const server = createServer((socket) =>
    socket.on('error', () => undefined).write(Buffer.concat(Array(count).fill(SNRM))),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `tcp:127.0.0.1:${server.address().port}`;
}

const filesIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.pcapng'))
    .sort()
    .map((name) => join(folder, name));
const framesOnDisk = async (folder) => framesIn(await recordsOf(...filesIn(folder))).length;

test.each([[[]], [['--ring-size', '10k']], [['--trigger', 'n == 400']]])(
  'zscope capture %j has its frames on disk before it is killed',
  async (options) => {
    const cwd = scratchFolder();
    const monitor = start('zscope', ['capture', '--line', await lineSending(500), '-w', 'line.pcapng', ...options], {
      cwd,
    });
    await expect.poll(() => framesOnDisk(cwd)).toBe(500);
    await monitor.stop('SIGKILL');
    expect(await framesOnDisk(cwd)).toBe(500);
  },
);

test('a line that cannot be opened leaves an earlier file alone', async () => {
  const path = join(scratchFolder(), 'line.pcapng');
  writeFileSync(path, 'earlier');
  expect((await run('zscope', ['capture', '--line', `serial:${path}.absent`, '-w', path])).status).toBe(2);
  expect(readFileSync(path, 'utf8')).toBe('earlier');
});

test.skipIf(!existsSync('/dev/full'))('a full disk ends zscope capture, and leaves a station running', async () => {
  const monitor = await run('zscope', ['capture', '--line', await lineSending(5), '-w', '/dev/full']);
  expect(monitor).toMatchObject({ status: 2, stderr: expect.stringContaining('has stopped: no space left on device') });

  const peer = createServer();
  await once(peer.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void peer.close());
  const args = [
    'station',
    'secondary',
    '--line',
    `tcp:127.0.0.1:${peer.address().port}`,
    '--address',
    'C1',
    '-w',
    '/dev/full',
  ];
  const station = start('zscope', args);
  const [socket] = await once(peer, 'connection');
  await station.shows('stderr', /no space left on device/);
  socket.write(SNRM);
  expect((await once(socket, 'data'))[0].toString('hex')).toContain('c173');
  expect((await station.stop()).status).toBe(2);
});

test.each([
  [{ write: 'x', before: 0 }, 'need --trigger'],
  [{ write: 'x', ringFiles: 3 }, '--ring-files needs'],
  [{ ringSize: 1000 }, 'needs -w FILE'],
  [{ write: 'x', trigger: 'fnding' }, 'finding'],
  [{ write: 'x', trigger: ' ' }, 'needs a filter'],
])('the options %j are refused', (flags, message) => {
  expect(() => ringOptionsOf(flags)).toThrow(message);
});

test("the window's recording is offered back after a crash, until it is recovered", async () => {
  const home = scratchFolder();
  vi.stubEnv('ZSCOPE_HOME', home);
  const example = readFileSync(join(projectRoot, 'examples/hdlcnrm_sample.answ'), 'utf8');
  writeFileSync(join(home, 'line.answ'), example.replace(/^ *Port .*$/m, `$&\nLine "${await lineSending(300)}"`));
  const crashing = start('zscope', ['serve', 'line.answ', '--port', '0'], { home });
  await expect.poll(() => framesOnDisk(join(home, 'recordings'))).toBeGreaterThanOrEqual(300);
  await crashing.stop('SIGKILL');

  const engine = await startEngine();
  onTestFinished(() => engine.close());
  const [near, far] = channelPair();
  engine.connect(far, { files: anyFile(home), chooseSave: async () => ({ path: join(home, 'saved.pcapng') }) });
  let state;
  const { api } = connectToEngine(near, (latest) => (state = latest));
  await expect.poll(() => state?.files.unfinished).toHaveLength(1);
  expect(state.captures[0].limitBytes).toBeGreaterThan(0);
  const { captureId } = await api.files.recover(state.files.unfinished[0].name);
  const recovered = () => state.captures.find(({ id }) => id === captureId);
  await expect.poll(() => state.files.unfinished).toEqual([]);
  expect(recovered().lastFrame).toBeGreaterThanOrEqual(300);
  await expect.poll(() => readdirSync(join(home, 'recordings/.unfinished'))).toEqual([]);

  await api.captures.setComment(captureId, 7, 'here');
  await expect.poll(() => recovered().hasUnsavedComments).toBe(true);
  await api.files.export({ captureId, format: 'pcapng', frames: [[7, 8]] });
  expect(framesIn(await recordsOf(join(home, 'saved.pcapng'))).map(({ comment }) => comment)).toEqual([
    'here',
    undefined,
  ]);
});
