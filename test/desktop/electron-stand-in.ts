// Stands in for the `electron` module, and keeps the order rules that Electron's API documents.
import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { onTestFinished, vi } from 'vitest';
import { projectRoot, scratchFolder } from '../support/commands.ts';

/** Emits an event that a listener can prevent, and says whether one did. */
export function isPrevented(emitter, name, ...args) {
  let prevented = false;
  emitter.emit(name, { preventDefault: () => (prevented = true) }, ...args);
  return prevented;
}

function standIn({ hasLock, documents }) {
  const seen = { windows: [], schemes: [], handlers: {}, paths: {} };
  let isReady = false;
  const when = (mustBeReady, name, body = () => undefined) =>
    vi.fn((...args) => {
      if (isReady !== mustBeReady) throw new Error(`${name} must come ${mustBeReady ? 'after' : 'before'} ready`);
      return body(...args);
    });

  const app = Object.assign(new EventEmitter(), {
    isPackaged: false,
    whenReady: () => new Promise((resolve) => setImmediate(() => resolve((isReady = true)))),
    enableSandbox: when(false, 'enableSandbox'),
    setPath: when(false, 'setPath', (name, path) => (seen.paths[name] = path)),
    getPath: () => documents,
    requestSingleInstanceLock: vi.fn(() => hasLock),
    exit: vi.fn(),
    quit: vi.fn(() => {
      for (const window of seen.windows.filter((open) => !open.isDestroyed())) window.close();
      if (seen.windows.every((window) => window.isDestroyed()) && !isPrevented(app, 'will-quit')) app.exit(0);
    }),
  });

  class BrowserWindow extends EventEmitter {
    #isDestroyed = false;
    webContents = Object.assign(new EventEmitter(), {
      isDestroyed: () => this.#isDestroyed,
      setWindowOpenHandler: (handler) => (seen.handlers.windowOpen = handler),
      send: (channel, message) => seen.renderer?.emit(channel, { sender: 'ipcRenderer' }, structuredClone(message)),
      reload: vi.fn(),
    });
    loadURL = vi.fn(async () => void this.emit('ready-to-show'));
    show = vi.fn();
    focus = vi.fn();
    restore = vi.fn();
    isMinimized = () => true;
    isDestroyed = () => this.#isDestroyed;

    constructor(options) {
      super();
      when(true, 'BrowserWindow')();
      this.options = options;
      seen.windows.push(this);
      app.emit('web-contents-created', {}, this.webContents);
    }

    close() {
      if (!isPrevented(this, 'close')) this.destroy();
    }

    destroy() {
      this.#isDestroyed = true;
      this.emit('closed');
      app.emit('window-all-closed');
    }
  }

  const keep = (name) => when(true, name, (handler) => (seen.handlers[name] = handler));
  const electron = {
    app,
    BrowserWindow,
    ipcMain: new EventEmitter(),
    powerMonitor: new EventEmitter(),
    powerSaveBlocker: { start: vi.fn(() => 1), stop: vi.fn() },
    shell: { openPath: vi.fn(async () => '') },
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: keep('menu') },
    dialog: {
      showOpenDialog: vi.fn(async () => ({ canceled: true, filePaths: [] })),
      showSaveDialog: vi.fn(async () => ({ canceled: true, filePath: '' })),
      showMessageBox: vi.fn(async () => ({ response: 0 })),
      showErrorBox: vi.fn(),
    },
    protocol: {
      registerSchemesAsPrivileged: when(false, 'registerSchemesAsPrivileged', (list) => seen.schemes.push(...list)),
      handle: when(true, 'handle', (scheme, handler) => (seen.handlers[scheme] = handler)),
    },
    session: {
      defaultSession: {
        setPermissionRequestHandler: keep('permissionRequest'),
        setPermissionCheckHandler: keep('permissionCheck'),
      },
    },
  };
  return { electron, seen };
}

/** Runs the built preload as a sandbox does: a plain script whose `require` gives a part of Electron and no more. */
function runPreload({ electron, seen }, senderFrame) {
  const [window] = seen.windows;
  const exposed = {};
  seen.renderer = Object.assign(new EventEmitter(), {
    send: (channel, ...args) => electron.ipcMain.emit(channel, { sender: window.webContents, senderFrame }, ...args),
  });
  const contextBridge = { exposeInMainWorld: (name, value) => (exposed[name] = value) };
  runInNewContext(readFileSync(window.options.webPreferences.preload, 'utf8'), {
    require(name) {
      if (name !== 'electron') throw new Error(`a sandboxed preload cannot require ${name}`);
      return { contextBridge, ipcRenderer: seen.renderer };
    },
  });
  return exposed;
}

/** Loads the built page in Chromium, with the built preload in it and its IPC carried to the main bundle. */
async function showInChromium({ electron, seen }, page, pathsByName) {
  const [window] = seen.windows;
  const event = { sender: window.webContents, senderFrame: { parent: null, origin: 'zscope://app' } };
  await page.exposeFunction('sendToMain', (channel, ...args) => void electron.ipcMain.emit(channel, event, ...args));
  seen.renderer = {
    emit: (channel, _, message) =>
      page.evaluate((args) => globalThis.receiveFromMain(...args), [channel, message]).catch(() => undefined),
  };
  function electronInPage(paths) {
    const listeners = {};
    globalThis.receiveFromMain = (channel, message) => listeners[channel]?.({}, message);
    return {
      contextBridge: { exposeInMainWorld: (name, value) => (globalThis[name] = value) },
      ipcRenderer: { send: globalThis.sendToMain, on: (channel, listener) => (listeners[channel] = listener) },
      webUtils: { getPathForFile: (file) => paths[file.name] ?? '' },
    };
  }
  const preload = readFileSync(window.options.webPreferences.preload, 'utf8');
  await page.addInitScript(`((require) => {${preload}\n})(() => (${electronInPage})(${JSON.stringify(pathsByName)}))`);
  // Chromium does not know our scheme, so every request is answered here, by the scheme's handler.
  await page.route('**', async (route) => {
    const response = await seen.handlers.zscope(new Request(`zscope://app${new URL(route.request().url()).pathname}`));
    const body = Buffer.from(await response.arrayBuffer());
    await route.fulfill({ status: response.status, headers: Object.fromEntries(response.headers), body });
  });
  await page.goto('http://localhost/');
}

/** Starts the built main bundle as `electron . FILES` would. */
export async function startDesktop({ files = [], hasLock = true } = {}) {
  const home = scratchFolder();
  const desktop = standIn({ hasLock, documents: home });
  const { app } = desktop.electron;
  const { argv } = process;
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'].map((signal) => [signal, process.listeners(signal)]);
  vi.stubEnv('ZSCOPE_HOME', home);
  Object.assign(process, { defaultApp: true, argv: ['electron', '--inspect=0', projectRoot, ...files] });
  onTestFinished(async () => {
    app.emit('will-quit', { preventDefault() {} });
    await vi.waitUntil(() => app.exit.mock.calls.length > 0, { timeout: 30_000 });
    process.argv = argv;
    for (const [signal, before] of signals) {
      for (const listener of process.listeners(signal)) if (!before.includes(listener)) process.off(signal, listener);
    }
  });

  vi.resetModules();
  vi.doMock('electron', () => desktop.electron);
  await import(join(projectRoot, 'out/main/electron.js'));
  if (hasLock) await vi.waitUntil(() => desktop.seen.windows[0]?.loadURL.mock.calls.length, { timeout: 30_000 });
  const menuItems = (items = desktop.seen.handlers.menu) =>
    items.flatMap((item) => [item, ...menuItems(item.submenu ?? [])]);
  return {
    ...desktop.electron,
    ...desktop.seen,
    home,
    window: desktop.seen.windows[0],
    loadPage: (frame = { parent: null, origin: 'zscope://app' }) => runPreload(desktop, frame),
    showInChromium: (page, pathsByName = {}) => showInChromium(desktop, page, pathsByName),
    menuItems,
    menuItem: (label) => menuItems().find((item) => label.test(item.label?.replace('&', '') ?? '')),
  };
}
