import { BrowserWindow, dialog } from 'electron';
import { packagePath } from '../../system/paths.ts';
import type { Engine } from '../engine.ts';
import { APP_ORIGIN } from './app-protocol.ts';
import { confirmQuit } from './dialogs.ts';
import { carryApi } from './ipc.ts';
import { keepMenu } from './menu.ts';

export async function openWindow(engine: Engine): Promise<BrowserWindow> {
  const window = new BrowserWindow({
    title: 'zscope',
    width: 1440,
    height: 900,
    minWidth: 900,
    minHeight: 560,
    // Shown once it has painted, so that it does not flash white.
    show: false,
    webPreferences: {
      preload: packagePath('out', 'preload', 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // The spell checker would download its dictionaries.
      spellcheck: false,
    },
  });
  window.once('ready-to-show', () => window.show());
  confirmBeforeClosing(window, engine);
  offerReloadAfterCrash(window);
  carryApi(window, engine);
  await keepMenu(window, engine);
  await window.loadURL(`${APP_ORIGIN}/`);
  return window;
}

export function bringForward(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.focus();
}

function confirmBeforeClosing(window: BrowserWindow, engine: Engine): void {
  let isAsking = false;
  window.on('close', (event) => {
    if (!engine.hasRealLine() && !engine.hasUnsavedComments()) return;
    event.preventDefault();
    if (isAsking) return;
    isAsking = true;
    void confirmQuit(window, engine).then((isConfirmed) => {
      isAsking = false;
      if (isConfirmed) window.destroy();
    });
  });
}

function offerReloadAfterCrash(window: BrowserWindow): void {
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'clean-exit') return;
    void dialog
      .showMessageBox(window, {
        type: 'warning',
        message: `The window stopped (${reason}).`,
        detail: 'The line and its recording are still running.',
        buttons: ['Reload'],
      })
      .then(() => window.isDestroyed() || window.webContents.reload());
  });
}
