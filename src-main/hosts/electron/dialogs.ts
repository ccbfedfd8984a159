import { join } from 'node:path';
import { type BrowserWindow, app, dialog } from 'electron';
import { messageOf } from '../../../src-shared/base/user-error.ts';
import { anyFile } from '../../system/file-scope.ts';
import type { WindowHost } from '../../workbench/host.ts';

export function desktopHost(window: BrowserWindow): WindowHost {
  return {
    // An app started from the desktop has no working folder that its user would know.
    files: anyFile(app.isPackaged ? app.getPath('home') : process.cwd()),
    async chooseOpen() {
      // No filter: a file is recognised by its content, and logs come under any name.
      const { filePaths } = await dialog.showOpenDialog(window, {
        title: 'Open a capture or a configuration',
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

export async function confirmQuit(window: BrowserWindow): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'question',
    message: 'Quit while a real line is running?',
    detail: 'Its stations stop answering and the recording ends. What has been recorded is kept.',
    buttons: ['Quit', 'Keep Running'],
    defaultId: 1,
    cancelId: 1,
  });
  return response === 0;
}
