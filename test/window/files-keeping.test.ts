// Nothing that was recorded or written is lost without a word.
import { once } from 'node:events';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { connectToEngine } from '../../src-shared/api/client.ts';
import { chooseFromMenu, seriousViolations, shows, useBrowser } from '../support/browser.ts';
import { run, scratchFolder, start } from '../support/commands.ts';
import { lacks } from '../support/needs.ts';
import { EMULATED_LINE, HEX_LOG } from '../workbench/files-samples.ts';

/** The API of the page's engine, as a second window has it. */
async function secondWindow(page) {
  const socket = new WebSocket(page.url().replace('http', 'ws').replace('/?', '/api?'));
  onTestFinished(() => socket.close());
  await once(socket, 'open');
  const channel = {
    post: (message) => socket.send(message),
    onMessage: (listener) => socket.on('message', (data) => listener(String(data))),
  };
  return connectToEngine(channel, () => undefined).api;
}

describe.skipIf(lacks('chromium'))('in the window', () => {
  const openWindow = useBrowser();

  test('a recording that a crash cut off is offered back, and is among the recordings afterwards', async () => {
    const home = scratchFolder();
    writeFileSync(join(home, 'lab.answ'), EMULATED_LINE);
    const crashing = start('zscope', ['serve', 'lab.answ'], { home });
    await crashing.shows('stdout', /http:/);
    await run('zmntr', [], { home, input: 'en 1 20\n' });
    const name = readdirSync(join(home, 'recordings')).find((entry) => entry.endsWith('.pcapng'));
    // The file's size says nothing: it begins with room for comments.
    const onDisk = async () => (await run('zscope', ['decode', join(home, 'recordings', name)])).stdout;
    await expect.poll(onDisk).toContain('SNRM');
    await crashing.stop('SIGKILL');

    const page = await openWindow({ home });
    await shows(page.getByRole('region', { name: 'Recordings and exports' }), 'A recording was cut off');
    expect(await seriousViolations(page)).toEqual([]);
    await page.getByRole('button', { name: 'Open the recording' }).click();
    await shows(page.getByRole('heading', { level: 1 }), 'Recording cut off at');
    await shows(page.getByRole('grid', { name: 'Frames' }), 'SNRM');
    await expect.poll(() => readdirSync(join(home, 'recordings', '.unfinished'))).toEqual([]);

    await chooseFromMenu(page, 'Open', name);
    await shows(page.getByRole('heading', { level: 1 }), name);
    await page.getByRole('button', { name: 'Open', exact: true }).click();
    await shows(page.getByRole('group', { name: 'Recent files' }), name);
    // A browser cannot reach the configuration that was opened first.
    expect(await page.getByRole('menu').innerText()).not.toContain('lab.answ');
  });

  test('closing a file with comments asks first, and can export them', async () => {
    const home = scratchFolder();
    writeFileSync(join(home, 'log.txt'), HEX_LOG);
    const page = await openWindow({ home, args: ['log.txt'] });
    await (await secondWindow(page)).captures.setComment(2, 1, 'The link starts here');
    await shows(page.getByRole('navigation', { name: 'Ports and files' }), 'Comments not yet exported');
    const close = page.getByRole('button', { name: 'Close log.txt' });
    await close.click();
    await page.getByRole('button', { name: 'Cancel' }).click();
    await close.click();
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name: 'Export and close' }).click(),
    ]);
    expect(readFileSync(await download.path(), 'latin1')).toContain('The link starts here');
    await close.waitFor({ state: 'detached' });
  });
});
