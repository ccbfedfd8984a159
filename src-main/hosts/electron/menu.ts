import { type BrowserWindow, Menu, type MenuItemConstructorOptions, shell } from 'electron';
import type { Example } from '../../../src-shared/api/live.ts';
import type { MenuCommand } from '../../../src-shared/api/transport.ts';
import { homeFolder } from '../../system/paths.ts';
import { IPC } from './channels.ts';

/** The page carries out the commands, so that a menu item and its toolbar button do the very same. */
export function installMenu(window: BrowserWindow, examples: readonly Example[]): void {
  const isMac = process.platform === 'darwin';
  const separator: MenuItemConstructorOptions = { type: 'separator' };
  const item = (label: string, command: MenuCommand, accelerator?: string): MenuItemConstructorOptions => ({
    label,
    accelerator,
    click: () => window.webContents.send(IPC.menu, command),
  });
  const folder = (label: string, name: 'recordings' | 'logs'): MenuItemConstructorOptions => ({
    label,
    click: () => void shell.openPath(homeFolder(name)),
  });

  const file: MenuItemConstructorOptions[] = [
    item('&Open…', { name: 'open' }, 'CmdOrCtrl+O'),
    {
      label: 'Open E&xample',
      // A lone ampersand would mark the next letter as a shortcut.
      submenu: examples.map(({ name, title }) => item(title.replaceAll('&', '&&'), { name: 'example', example: name })),
    },
    item('&Export…', { name: 'export' }, 'CmdOrCtrl+S'),
    separator,
    folder('Show &Recordings', 'recordings'),
    folder('Show &Logs', 'logs'),
    separator,
    { role: isMac ? 'close' : 'quit' },
  ];
  const line = [
    item('Start or Stop &Recording', { name: 'toggle-recording' }, 'CmdOrCtrl+E'),
    item('Run the &Demo Line', { name: 'demo' }),
  ];
  const menus: MenuItemConstructorOptions[] = [
    { label: '&File', submenu: file },
    { role: 'editMenu' },
    { label: '&Line', submenu: line },
    { role: 'viewMenu' },
  ];
  Menu.setApplicationMenu(
    Menu.buildFromTemplate(
      isMac
        ? [{ role: 'appMenu' }, ...menus, { role: 'windowMenu' }]
        : [...menus, { label: '&Help', submenu: [{ role: 'about' }] }],
    ),
  );
}
