import { join } from 'node:path';
import { type BrowserWindow, type FileFilter, app, dialog } from 'electron';
import { READ_FORMATS } from '../../../src-shared/api/read-formats.ts';
import { messageOf } from '../../../src-shared/base/user-error.ts';
import { anyFile } from '../../system/file-scope.ts';
import type { WindowHost } from '../../workbench/host.ts';
import type { Engine } from '../engine.ts';

/** The first is in force at the start: a file is recognised by its content, and logs come under any name. */
const OPEN_FILTERS: FileFilter[] = [
  { name: 'All files', extensions: ['*'] },
  { name: 'Configuration', extensions: ['answ', 'tmem'] },
  ...Object.values(READ_FORMATS).map(({ label, extensions }) => ({ name: label, extensions })),
];

export function desktopHost(window: BrowserWindow): WindowHost {
  return {
    // An app started from the desktop has no working folder that its user would know.
    files: anyFile(app.isPackaged ? app.getPath('home') : process.cwd()),
    async chooseOpen() {
      const { filePaths } = await dialog.showOpenDialog(window, {
        title: 'Open a capture or a configuration',
        filters: OPEN_FILTERS,
        properties: ['openFile'],
      });
      return filePaths[0] === undefined ? undefined : { path: filePaths[0] };
    },
    async chooseSave({ name, label, extension }) {
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        defaultPath: join(app.getPath('documents'), name),
        filters: [{ name: label, extensions: [extension] }],
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      return canceled ? undefined : { path: filePath };
    },
  };
}

/** Not `showErrorBox`, which would block the main process and with it the stations. */
export async function showProblem(window: BrowserWindow, message: string, error: unknown): Promise<void> {
  await dialog.showMessageBox(window, { type: 'error', message, detail: messageOf(error) });
}

export async function confirmQuit(window: BrowserWindow, engine: Engine): Promise<boolean> {
  const isLive = engine.hasRealLine();
  const consequences = [
    isLive && 'Its stations stop answering and the recording ends. What has been recorded is kept.',
    engine.hasUnsavedComments() && 'Your comments on an opened file are lost unless you export it as a capture.',
  ];
  const { response } = await dialog.showMessageBox(window, {
    type: 'question',
    message: isLive ? 'Quit while a real line is running?' : 'Quit and lose your comments?',
    detail: consequences.filter(Boolean).join('\n'),
    buttons: ['Quit', isLive ? 'Keep Running' : 'Cancel'],
    defaultId: 1,
    cancelId: 1,
  });
  return response === 0;
}
