// The built main and preload bundles, against a stand-in for Electron.
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { connectToEngine } from '../../src-shared/api/client.ts';
import { jsonLines, projectRoot, run, scratchFolder } from '../support/commands.ts';
import { isPrevented, startDesktop } from './electron-stand-in.ts';

const SAMPLE = join(projectRoot, 'examples/hdlcnrm_sample.answ');

function connect(desktop) {
  const page = { bridge: desktop.loadPage().zscopeDesktop };
  page.api = connectToEngine(page.bridge, (state) => (page.state = state)).api;
  return page;
}

/** The sample, with its first port on a socket that nobody connects to. */
function configurationWithRealLine() {
  const path = join(scratchFolder(), 'real.answ');
  writeFileSync(path, readFileSync(SAMPLE, 'utf8').replace(/^\s*Port\s+0.*$/m, '$&\nLine "tcp:127.0.0.1:1"'));
  return path;
}

describe('security', () => {
  test('the window is sandboxed and isolated, and comes from our own scheme', async () => {
    const { app, window, schemes, handlers } = await startDesktop();
    expect(app.enableSandbox).toHaveBeenCalled();
    expect(window.options.webPreferences).toEqual({
      preload: join(projectRoot, 'out/preload/preload.cjs'),
      ...{ sandbox: true, contextIsolation: true, nodeIntegration: false, spellcheck: false },
    });
    expect(schemes).toEqual([{ scheme: 'zscope', privileges: { standard: true, secure: true } }]);
    expect(window.loadURL).toHaveBeenCalledWith('zscope://app/');

    const page = await handlers.zscope(new Request('zscope://app/'));
    expect(page.headers.get('content-security-policy')).toContain("default-src 'none'; script-src 'self';");
    const script = /src="\.?(\/[^"]+\.js)"/.exec(await page.text())[1];
    expect((await handlers.zscope(new Request(`zscope://app${script}`))).status).toBe(200);
    for (const url of ['zscope://app/..%2f..%2fpackage.json', 'zscope://app/../main/cli.js', 'zscope://other/']) {
      expect((await handlers.zscope(new Request(url))).status, url).toBe(404);
    }
  });

  test('it cannot navigate, open a window, attach a webview or gain a permission', async () => {
    const { window, handlers } = await startDesktop();
    expect(isPrevented(window.webContents, 'will-frame-navigate')).toBe(true);
    expect(isPrevented(window.webContents, 'will-attach-webview')).toBe(true);
    expect(handlers.windowOpen({ url: 'zscope://app/' })).toEqual({ action: 'deny' });
    const answer = vi.fn();
    handlers.permissionRequest(window.webContents, 'media', answer);
    expect(answer).toHaveBeenCalledWith(false);
    expect(handlers.permissionCheck(window.webContents, 'serial')).toBe(false);
  });

  test('the page gets five functions and no IPC event', async () => {
    const desktop = await startDesktop();
    const exposed = desktop.loadPage();
    expect(Object.keys(exposed)).toEqual(['zscopeDesktop']);
    expect(Object.keys(exposed.zscopeDesktop)).toEqual([
      'post',
      'onMessage',
      'onMenuCommand',
      'offerCommands',
      'pathOf',
    ]);
    const listener = vi.fn();
    exposed.zscopeDesktop.onMenuCommand(listener);
    desktop.menuItem(/^Paste text…/).click();
    expect(listener.mock.calls).toEqual([[{ name: 'paste' }]]);
  });

  test.each([
    ['another origin', { parent: null, origin: 'zscope://other' }],
    ['a subframe', { parent: {}, origin: 'zscope://app' }],
    ['a frame that has gone', null],
  ])('IPC from %s is ignored', async (_, senderFrame) => {
    const desktop = await startDesktop();
    const page = connect(desktop);
    const call = JSON.stringify({ t: 'q', m: 'files.open', a: [{ from: 'dialog' }], i: 'x' });
    desktop.ipcMain.emit('zscope:message', { sender: desktop.window.webContents, senderFrame }, call);
    await page.api.live.examples();
    expect(desktop.dialog.showOpenDialog).not.toHaveBeenCalled();

    page.bridge.post(call);
    await expect.poll(() => desktop.dialog.showOpenDialog).toHaveBeenCalled();
  });
});

describe('files', () => {
  test('are opened and exported through dialogs', async () => {
    const desktop = await startDesktop();
    const page = connect(desktop);
    await expect.poll(() => page.state?.captures[0]?.lastFrame).toBeGreaterThan(5);
    const request = { captureId: page.state.captures[0].id, format: 'pcapng' };
    expect(await page.api.files.export(request)).toBeUndefined();
    expect(await page.api.files.open({ from: 'dialog' })).toBeUndefined();

    const filePath = join(desktop.home, 'demo.pcapng');
    desktop.dialog.showSaveDialog.mockResolvedValue({ canceled: false, filePath });
    desktop.dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: [filePath] });
    const { frames } = await page.api.files.export(request);
    await page.api.files.open({ from: 'dialog' });
    await expect.poll(() => page.state.captures.at(-1)).toMatchObject({ title: 'demo.pcapng', lastFrame: frames });
  });

  test('an argument is opened', async () => {
    const page = connect(await startDesktop({ files: [SAMPLE] }));
    await expect.poll(() => page.state?.live.title).toBe('hdlcnrm_sample.answ');
  });

  test('an argument that cannot be read gets a dialog, and the demo runs on', async () => {
    const desktop = await startDesktop({ files: ['missing.pcap'] });
    await expect.poll(() => desktop.dialog.showMessageBox).toHaveBeenCalled();
    expect(desktop.dialog.showMessageBox.mock.calls[0][1].detail).toMatch(/missing\.pcap: no such file/);
    const page = connect(desktop);
    await expect.poll(() => page.state?.live.demo).toBe(true);
  });

  test('macOS hands them over as events', async () => {
    const desktop = await startDesktop();
    const page = connect(desktop);
    expect(isPrevented(desktop.app, 'open-file', SAMPLE)).toBe(true);
    await expect.poll(() => page.state?.live.title).toBe('hdlcnrm_sample.answ');
  });
});

test('a configuration that is handed over waits while a real line runs', async () => {
  const desktop = await startDesktop({ files: [configurationWithRealLine()] });
  const page = connect(desktop);
  await expect.poll(() => page.state?.live.title).toBe('real.answ');
  desktop.app.emit('second-instance', {}, [], '/', { files: [SAMPLE] });
  await expect.poll(() => page.state.files.waiting).toMatchObject([{ reason: 'stops-real-line' }]);
  expect(page.state.live.title).toBe('real.answ');
});

describe('single instance', () => {
  test('the second passes its file on and quits', async () => {
    const { app, windows, paths, home } = await startDesktop({ files: ['line.pcap'], hasLock: false });
    expect(paths.userData).toBe(join(home, 'desktop'));
    expect(app.requestSingleInstanceLock).toHaveBeenCalledWith({ files: [join(process.cwd(), 'line.pcap')] });
    expect(app.quit).toHaveBeenCalled();
    expect(windows).toEqual([]);
  });

  test('the first comes forward and opens it', async () => {
    const desktop = await startDesktop();
    const page = connect(desktop);
    desktop.window.restore.mockClear();
    desktop.app.emit('second-instance', {}, [], '/', { files: [SAMPLE] });
    await expect.poll(() => page.state?.live.title).toBe('hdlcnrm_sample.answ');
    expect(desktop.window.restore).toHaveBeenCalled();
  });
});

describe('shutdown', () => {
  test('closing the window flushes the recording before the app exits', async () => {
    const desktop = await startDesktop({ files: [SAMPLE] });
    const page = connect(desktop);
    await expect.poll(() => page.state?.live.title).toBe('hdlcnrm_sample.answ');
    await page.api.live.request(11, 'enable');
    await page.api.live.request(1, 'enable');
    const shown = () => page.state.captures.find(({ kind }) => kind === 'live').lastFrame;
    await expect.poll(shown).toBeGreaterThan(10);

    const framesShown = shown();
    const { path } = page.state.live.recording;
    const atExit = join(desktop.home, 'at-exit.pcapng');
    desktop.app.exit.mockImplementationOnce(() => writeFileSync(atExit, readFileSync(path)));
    desktop.window.close();
    await expect.poll(() => existsSync(atExit)).toBe(true);
    const { status, stdout } = await run('zscope', ['decode', atExit, '--json']);
    expect(status).toBe(0);
    expect(jsonLines(stdout).length).toBeGreaterThanOrEqual(framesShown);
    expect(readdirSync(join(desktop.home, 'run')).filter((name) => name.endsWith('.sock'))).toEqual([]);
  });

  test('a real line keeps the computer awake, and is not dropped without asking', async () => {
    const desktop = await startDesktop({ files: [configurationWithRealLine()] });
    await expect.poll(() => desktop.powerSaveBlocker.start).toHaveBeenCalledWith('prevent-app-suspension');

    desktop.dialog.showMessageBox.mockResolvedValueOnce({ response: 1 });
    desktop.window.close();
    await new Promise(setImmediate);
    expect(desktop.window.isDestroyed()).toBe(false);

    desktop.window.close();
    await expect.poll(() => desktop.app.exit).toHaveBeenCalledWith(0);
  });

  test('comments that were not exported are not dropped without asking', async () => {
    const desktop = await startDesktop();
    const { api } = connect(desktop);
    const { captureId } = await api.files.open({ from: 'content', name: 'Pasted text', base64: btoa('C1 93\nC1 73') });
    await api.captures.setComment(captureId, 1, 'Look here');
    desktop.dialog.showMessageBox.mockResolvedValueOnce({ response: 1 });
    desktop.window.close();
    await new Promise(setImmediate);
    expect(desktop.dialog.showMessageBox.mock.calls[0][1].message).toBe('Quit and lose your comments?');
    expect(desktop.window.isDestroyed()).toBe(false);
  });

  test('a crashed page is reloaded, and finds the line still running', async () => {
    const desktop = await startDesktop();
    desktop.window.webContents.emit('render-process-gone', {}, { reason: 'oom' });
    await expect.poll(() => desktop.window.webContents.reload).toHaveBeenCalled();
    const page = connect(desktop);
    await expect.poll(() => page.state?.live.recording.active).toBe(true);
  });
});
