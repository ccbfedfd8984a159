// A key goes to the page first, and reaches a menu only if the page did not take it. So a terminal keeps its Ctrl keys.
import { type BrowserWindow, Menu, type MenuItemConstructorOptions as Item, shell } from 'electron';
import type { Example } from '../../../src-shared/api/live.ts';
import type { MenuCommand } from '../../../src-shared/api/transport.ts';
import { EXPORT_FORMATS } from '../../../src-shared/decode/export-formats.ts';
import { homeFolder } from '../../system/paths.ts';
import type { Engine } from '../engine.ts';
import { IPC } from './channels.ts';

const SEPARATOR: Item = { type: 'separator' };

/** Not Electron's View menu, whose Ctrl+R and Ctrl+Shift+I mean other things to whoever knows Wireshark. */
const VIEW: Item[] = [
  { role: 'resetZoom' },
  { role: 'zoomIn' },
  { role: 'zoomOut' },
  SEPARATOR,
  { role: 'togglefullscreen' },
  SEPARATOR,
  { role: 'reload', accelerator: 'F5' },
  { role: 'toggleDevTools', accelerator: 'F12' },
];

type ItemMaker = (label: string, command: MenuCommand, accelerator?: string) => Item;

/** Sets the menu, and sets it anew whenever the recent files change. */
export async function keepMenu(window: BrowserWindow, engine: Engine): Promise<void> {
  const { recentFiles } = engine;
  const examples = await engine.examples();
  const item: ItemMaker = (label, command, accelerator) => ({
    label,
    accelerator,
    click: () => window.webContents.send(IPC.menu, command),
  });
  async function install(): Promise<void> {
    const paths = await recentFiles.list();
    const recent: Item[] = [
      ...paths.map((path) => item(literal(path), { name: 'recent', path })),
      SEPARATOR,
      { label: '&Clear This List', enabled: paths.length > 0, click: () => void recentFiles.remove(paths) },
    ];
    Menu.setApplicationMenu(Menu.buildFromTemplate(menuBar(item, fileMenu(item, recent, examples))));
  }
  recentFiles.on('changed', () => void install());
  await install();
}

function menuBar(item: ItemMaker, file: Item[]): Item[] {
  const line = [
    item('Start or Stop &Recording', { name: 'toggle-recording' }, 'CmdOrCtrl+E'),
    item('Run the &Demo Line', { name: 'demo' }),
  ];
  const menus = (last: Item): Item[] => [
    { label: '&File', submenu: [...file, SEPARATOR, last] },
    { role: 'editMenu' },
    { label: '&View', submenu: VIEW },
    { label: '&Line', submenu: line },
  ];
  return process.platform === 'darwin'
    ? [{ role: 'appMenu' }, ...menus({ role: 'close' }), { role: 'windowMenu' }]
    : [...menus({ role: 'quit' }), { label: '&Help', submenu: [{ role: 'about' }] }];
}

function fileMenu(item: ItemMaker, recent: Item[], examples: readonly Example[]): Item[] {
  const folder = (label: string, name: 'recordings' | 'logs'): Item => ({
    label,
    click: () => void shell.openPath(homeFolder(name)),
  });
  return [
    item('&Open…', { name: 'open' }, 'CmdOrCtrl+O'),
    { label: 'Open Rece&nt', submenu: recent },
    {
      label: 'Open E&xample',
      submenu: examples.map(({ name, title }) => item(literal(title), { name: 'example', example: name })),
    },
    item('&Paste Text…', { name: 'paste' }),
    item('C&hange How It Is Read…', { name: 'reread' }),
    item('&Close Capture', { name: 'close' }),
    SEPARATOR,
    item('&Save Report…', { name: 'export-as', format: 'html' }),
    item('&Export…', { name: 'export' }, 'CmdOrCtrl+S'),
    {
      label: 'Export &As',
      submenu: EXPORT_FORMATS.map(({ name, label }) => item(`${label}…`, { name: 'export-as', format: name })),
    },
    SEPARATOR,
    folder('Show &Recordings', 'recordings'),
    folder('Show &Logs', 'logs'),
  ];
}

/** A lone ampersand would mark the next letter as a shortcut. */
function literal(label: string): string {
  return label.replaceAll('&', '&&');
}
