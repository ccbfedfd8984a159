import { once } from 'node:events';
import { readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { connectToEngine } from '../../src-shared/api/client.ts';
import { socketPath, uploadPath } from '../../src-shared/api/web.ts';
import { projectRoot, run, scratchFolder, start } from '../support/commands.ts';

const sample = join(projectRoot, 'examples', 'hdlcnrm_sample.answ');

async function serve(...args) {
  const [home, temporary] = [scratchFolder(), scratchFolder()];
  const server = start('zscope', ['serve', ...args], { home, env: { TMPDIR: temporary, TEMP: temporary } });
  const [, origin, token] = await server.shows('stdout', /^(http:\/\/127\.0\.0\.1:\d+)\/\?token=([\w-]{32})\n$/);
  const socket = new WebSocket(origin.replace('http', 'ws') + socketPath(token));
  await once(socket, 'open');
  const channel = {
    post: (text) => socket.send(text),
    onMessage: (on) => socket.on('message', (data) => on(`${data}`)),
  };
  const window = { state: undefined };
  const { api } = connectToEngine(channel, (state) => (window.state = state));
  async function upload(name, body) {
    const reply = await fetch(origin + uploadPath(token, name), { method: 'POST', body });
    return api.files.open({ from: 'upload', ...(await reply.json()) });
  }
  return { server, home, temporary, origin, window, api, upload };
}

test.skipIf(process.platform === 'win32')(
  'a shell drives the line, a browser exports it, and Ctrl-C tidies up',
  async () => {
    const { server, home, temporary, origin, window, api, upload } = await serve(sample);
    expect((await run('zmntr', [], { home, input: 'en 1 20\n' })).status).toBe(0);
    await expect.poll(() => window.state?.captures[0].lastFrame).toBeGreaterThan(10);

    const { downloadUrl } = await api.files.export({ captureId: 1, format: 'pcapng', filter: 'n <= 10' });
    const { captureId } = await upload('again.pcapng', await (await fetch(origin + downloadUrl)).arrayBuffer());
    await expect
      .poll(() => window.state.captures[1])
      .toMatchObject({ id: captureId, title: 'again.pcapng', lastFrame: 10 });

    const { path } = window.state.live.recording;
    expect((await server.stop()).status).toBe(0);
    expect(statSync(path).size).toBeGreaterThan(0);
    expect(readdirSync(temporary)).toEqual([]);
  },
);

test('a browser names no file outside the recordings folder, by any route', async () => {
  const { home, api, upload } = await serve();
  const outside = join(home, 'outside.answ');
  writeFileSync(outside, readFileSync(sample));
  const refusal = 'outside the recordings folder';
  for (const name of [outside, '../outside.answ']) {
    await expect(api.files.open({ from: 'name', name })).rejects.toThrow(refusal);
  }
  await expect(upload('a.answ', `TTGEN\n#include "${outside}"\n`)).rejects.toThrow(refusal);
  await api.consoles.write('zterm', 'tr ../outside.answ\r');
  await expect.poll(async () => (await api.consoles.read('zterm', 0)).text).toContain(refusal);
});

test('a port in use and a missing file each end it with one line', async () => {
  const { port } = new URL((await serve()).origin);
  expect(await run('zscope', ['serve', '--port', port])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^zscope: port \d+ on 127.0.0.1 is in use; .*\n$/),
  });
  expect(await run('zscope', ['serve', 'absent.pcap'])).toEqual({
    status: 2,
    stdout: '',
    stderr: 'zscope: cannot read absent.pcap: no such file or directory\n',
  });
});
