// Carries the engine's API between the main process and the one page that may use it.
import { type BrowserWindow, type IpcMainEvent, ipcMain } from 'electron';
import type { Connection } from '../../workbench/connection.ts';
import type { Engine } from '../engine.ts';
import { APP_ORIGIN } from './app-protocol.ts';
import { IPC } from './channels.ts';
import { desktopHost } from './dialogs.ts';

/** All IPC comes in through here. */
export function listenToPage(window: BrowserWindow, channel: string, listener: (message: unknown) => void): void {
  const contents = window.webContents;
  ipcMain.on(channel, ({ sender, senderFrame }: IpcMainEvent, message: unknown) => {
    if (sender === contents && senderFrame?.parent === null && senderFrame.origin === APP_ORIGIN) listener(message);
  });
}

export function carryApi(window: BrowserWindow, engine: Engine): void {
  const contents = window.webContents;
  let connection: Connection | undefined;
  let deliver: ((message: string) => void) | undefined;

  function disconnect(): void {
    connection?.close();
    connection = deliver = undefined;
  }

  listenToPage(window, IPC.connect, () => {
    disconnect();
    const own: Connection = engine.connect(
      {
        post(message) {
          // An answer that was meant for the page before a reload must not reach this one.
          if (connection === own && !contents.isDestroyed()) contents.send(IPC.message, message);
        },
        onMessage: (listener) => (deliver = listener),
      },
      desktopHost(window),
    );
    connection = own;
  });
  listenToPage(window, IPC.message, (message) => {
    if (typeof message === 'string') deliver?.(message);
  });
  contents.on('render-process-gone', disconnect);
  window.on('closed', disconnect);
}
