import { once } from 'node:events';
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { listen, startWebServer } from '../../src-main/hosts/web/server.ts';
import { MAX_MESSAGE_BYTES } from '../../src-main/hosts/web/sockets.ts';
import { CONTENT_SECURITY_POLICY } from '../../src-shared/api/transport.ts';
import { socketPath, uploadPath } from '../../src-shared/api/web.ts';
import { scratchFolder } from '../support/commands.ts';

const UPLOAD_LIMIT = 1000;

/** The server alone, on loopback, before an engine that echoes. */
async function serve() {
  const home = scratchFolder();
  vi.stubEnv('ZSCOPE_HOME', home);
  const assetFolder = join(home, 'window');
  const transferFolder = join(home, 'transfers');
  for (const folder of [assetFolder, transferFolder]) mkdirSync(folder);
  writeFileSync(join(assetFolder, 'index.html'), 'the page');
  writeFileSync(join(assetFolder, 'app.js'), 'the script');
  writeFileSync(join(home, 'private.js'), 'private');

  const windows = [];
  function connect(channel, host) {
    const window = { host, close: vi.fn() };
    windows.push(window);
    channel.onMessage((message) => channel.post(message));
    return window;
  }
  const options = { assetFolder, transferFolder, maxUploadBytes: UPLOAD_LIMIT };
  const web = await startWebServer(await listen(0, '127.0.0.1'), { connect }, options);
  onTestFinished(() => web.close());
  const { port, origin, searchParams } = new URL(web.address);
  const token = searchParams.get('token');

  const begin = (path, more) => request({ host: '127.0.0.1', port, path, agent: false, ...more });
  async function ask(path, { body, ...more } = {}) {
    const [response] = await once(begin(path, more).end(body), 'response');
    return { status: response.statusCode, headers: response.headers, text: (await response.toArray()).join('') };
  }
  async function socket(path = socketPath(token), more = { origin }) {
    const client = new WebSocket(`ws://127.0.0.1:${port}${path}`, more);
    await once(client, 'open');
    return client;
  }
  return {
    ...{ web, port, token, transferFolder, windows, begin, ask, socket },
    upload: (name, body, headers) => ask(uploadPath(token, name), { method: 'POST', body, headers }),
    host: () => socket().then(() => windows.at(-1).host),
    storedFiles: () =>
      readdirSync(transferFolder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile()),
  };
}

describe('the token', () => {
  test('opens the page, which carries the content security policy', async () => {
    const { ask, token } = await serve();
    const headers = { 'content-security-policy': CONTENT_SECURITY_POLICY };
    expect(await ask(`/?token=${token}`)).toMatchObject({ status: 200, text: 'the page', headers });
    expect(await ask('/app.js')).toMatchObject({ status: 200, text: 'the script', headers });
  });

  test('is needed for all but static assets, and a refusal says what to do', async () => {
    const { ask, socket, token, windows, storedFiles } = await serve();
    const other = await serve();
    for (const query of ['', '?token=', `?token=${token.slice(1)}`, `?token=${token}x`, `?token=${other.token}`]) {
      const refused = { status: 403, text: expect.stringContaining('Open the whole address') };
      expect(await ask(`/${query}`)).toMatchObject(refused);
      expect(await ask(`/download${query}`)).toMatchObject(refused);
      expect(await ask(`/upload${query}`, { method: 'POST', body: 'x' })).toMatchObject(refused);
      await expect(socket(`/api${query}`)).rejects.toThrow('403');
    }
    expect((await ask('/index.html')).status).toBe(404);
    expect([windows, storedFiles()]).toEqual([[], []]);
  });
});

describe('Host and Origin', () => {
  test('a foreign host name is refused even with the token; a tunnel is not', async () => {
    const { ask, socket, token, port } = await serve();
    for (const Host of [`other.example:${port}`, 'localhost.example', '127.0.0.1.example', '[']) {
      expect((await ask(`/?token=${token}`, { headers: { Host } })).status).toBe(403);
      expect((await ask('/app.js', { headers: { Host } })).status).toBe(403);
      await expect(socket(undefined, { headers: { Host } })).rejects.toThrow('403');
    }
    for (const Host of ['localhost:9000', `[::1]:${port}`]) {
      expect((await ask(`/?token=${token}`, { headers: { Host } })).status).toBe(200);
    }
  });

  test("another site's page is refused even with the token", async () => {
    const { upload, socket } = await serve();
    for (const origin of ['http://other.example', 'http://127.0.0.1:1', 'null']) {
      expect((await upload('a', 'x', { Origin: origin })).status).toBe(403);
      await expect(socket(undefined, { origin })).rejects.toThrow('403');
    }
  });
});

test('no address or name reaches outside its folder', async () => {
  const { ask, host, upload, token, transferFolder } = await serve();
  for (const path of ['/../private.js', '/%2e%2e/private.js', '/..%2fprivate.js', '/..\\private.js', '//', '/%']) {
    expect((await ask(`${path}?token=${token}`)).status).toBe(404);
  }
  expect((await ask(`/download?token=${token}&id=../../private.js`)).status).toBe(404);

  const { files, chooseOpen } = await host();
  expect(() => files.resolve('../private.js')).toThrow('outside the recordings folder');
  for (const [given, name] of Object.entries({ '../../x.pcap': 'x.pcap', '..': '__', '': 'upload', 'a\0b': 'a_b' })) {
    const file = await chooseOpen(JSON.parse((await upload(given, 'x')).text).upload);
    expect([file.name, file.path.startsWith(transferFolder)]).toEqual([name, true]);
  }
});

describe('uploads', () => {
  test('are taken once and deleted when released', async () => {
    const { host, upload, storedFiles } = await serve();
    const { chooseOpen } = await host();
    const id = JSON.parse((await upload('line.pcap', 'x'.repeat(UPLOAD_LIMIT))).text).upload;
    const file = await chooseOpen(id);
    expect(readFileSync(file.path)).toHaveLength(UPLOAD_LIMIT);
    await expect(async () => chooseOpen(id)).rejects.toThrow('no longer there');
    await file.release();
    expect(storedFiles()).toEqual([]);
  });

  test('past the limit are refused, whether or not they declare their size', async () => {
    const { upload, storedFiles } = await serve();
    for (const headers of [{}, { 'Transfer-Encoding': 'chunked' }]) {
      const refused = { status: 413, text: expect.stringContaining('1,000 bytes at most') };
      expect(await upload('big', 'x'.repeat(UPLOAD_LIMIT + 1), headers)).toMatchObject(refused);
    }
    expect(storedFiles()).toEqual([]);
  });

  test('that break off, pile up or outlast the server are deleted', async () => {
    const { web, begin, token, upload, storedFiles, transferFolder } = await serve();
    const broken = begin(uploadPath(token, 'a'), { method: 'POST' }).on('error', () => undefined);
    broken.write('x');
    await expect.poll(storedFiles).toHaveLength(1);
    broken.destroy();
    await expect.poll(storedFiles).toHaveLength(0);
    for (let count = 0; count < 12; count++) await upload('a', 'x');
    await expect.poll(storedFiles).toHaveLength(8);
    await web.close();
    expect(readdirSync(transferFolder)).toEqual([]);
  });
});

test('a download is an attachment, never a page', async () => {
  const { ask, host } = await serve();
  const place = await (await host()).chooseSave({ name: 'büro (1).html' });
  writeFileSync(place.path, '<p>');
  expect(await ask(place.offerDownload())).toMatchObject({
    text: '<p>',
    headers: {
      'content-type': 'application/octet-stream',
      'content-disposition': "attachment; filename*=UTF-8''b%C3%BCro%20%281%29.html",
    },
  });
});

test('the socket carries messages, and an oversized one closes it', async () => {
  const { socket, windows } = await serve();
  const client = await socket();
  client.send('hello');
  expect(String((await once(client, 'message'))[0])).toBe('hello');
  client.send('x'.repeat(MAX_MESSAGE_BYTES + 1));
  expect((await once(client, 'close'))[0]).toBe(1009);
  await expect.poll(() => windows[0].close).toHaveBeenCalled();
});
