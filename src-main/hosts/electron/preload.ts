// Runs sandboxed. The page gets five functions, and never an Electron object or an IPC event.
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { DesktopBridge, MenuCommand } from '../../../src-shared/api/transport.ts';
import { IPC } from './channels.ts';

const bridge: DesktopBridge = {
  post: (message) => ipcRenderer.send(IPC.message, message),
  onMessage: (listener) => void ipcRenderer.on(IPC.message, (_, message: string) => listener(message)),
  onMenuCommand: (listener) => void ipcRenderer.on(IPC.menu, (_, command: MenuCommand) => listener(command)),
  offerCommands: (commands) => ipcRenderer.send(IPC.commands, commands),
  pathOf: (file) => webUtils.getPathForFile(file as File),
};

ipcRenderer.send(IPC.connect);
contextBridge.exposeInMainWorld('zscopeDesktop', bridge);
