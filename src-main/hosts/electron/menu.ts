// The page handles its own keys, and the menus only show them. macOS insists on acting too, but only on a key that the
// page did not take, so a terminal keeps its keys there as well.
import { type BrowserWindow, Menu, type MenuItemConstructorOptions as Item, shell } from 'electron';
import { z } from 'zod';
import type { Example } from '../../../src-shared/api/live.ts';
import type { MenuCommand, PageCommand } from '../../../src-shared/api/transport.ts';
import { EXPORT_FORMATS } from '../../../src-shared/decode/export-formats.ts';
import { homeFolder } from '../../system/paths.ts';
import type { Engine } from '../engine.ts';
import { IPC } from './channels.ts';
import { listenToPage } from './ipc.ts';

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

const ARROWS: Record<string, string> = { '←': 'Left', '→': 'Right', '↑': 'Up', '↓': 'Down' };

const word = z.string().max(100);
const pageCommands = z.array(z.object({ id: word, group: word, label: word, key: word.optional() })).max(200);

interface Makers {
  item(this: void, label: string, command: MenuCommand): Item;
  /** The page's commands that have one of these as their id or group. */
  ofPage(this: void, ...names: string[]): Item[];
}

/** Sets the menu, and sets it anew when the page offers its commands and whenever the recent files change. */
export async function keepMenu(window: BrowserWindow, engine: Engine): Promise<void> {
  const { recentFiles } = engine;
  const examples = await engine.examples();
  let commands: PageCommand[] = [];
  const item: Makers['item'] = (label, command) => ({ label, click: () => window.webContents.send(IPC.menu, command) });
  const ofPage: Makers['ofPage'] = (...names) =>
    commands
      .filter(({ id, group }) => names.includes(id) || names.includes(group))
      .map(({ id, label, key }) => ({
        ...item(literal(label), { name: 'page', id }),
        accelerator: key?.replace('Ctrl', 'CmdOrCtrl').replace(/[←→↑↓]/, (arrow) => ARROWS[arrow]!),
        registerAccelerator: false,
      }));

  async function install(): Promise<void> {
    const paths = await recentFiles.list();
    const recent: Item[] = [
      ...paths.map((path) => item(literal(path), { name: 'recent', path })),
      SEPARATOR,
      { label: '&Clear this list', enabled: paths.length > 0, click: () => void recentFiles.remove(paths) },
    ];
    const makers = { item, ofPage };
    Menu.setApplicationMenu(Menu.buildFromTemplate(menuBar(makers, fileMenu(makers, recent, examples))));
  }
  listenToPage(window, IPC.commands, (offered) => {
    commands = pageCommands.safeParse(offered).data ?? [];
    void install();
  });
  recentFiles.on('changed', () => void install());
  await install();
}

function menuBar({ item, ofPage }: Makers, file: Item[]): Item[] {
  const menus = (last: Item): Item[] => [
    { label: '&File', submenu: [...file, SEPARATOR, last] },
    { role: 'editMenu' },
    { label: '&View', submenu: [...ofPage('View'), SEPARATOR, ...VIEW] },
    { label: '&Go', submenu: [...ofPage('Go'), SEPARATOR, ...ofPage('nextPane', 'previousPane')] },
    { label: '&Trace', submenu: [...ofPage('Find and filter'), SEPARATOR, ...ofPage('Selection')] },
    { label: '&Line', submenu: [...ofPage('record'), item('Run the &demo line', { name: 'demo' })] },
  ];
  const help = ofPage('shortcuts');
  return process.platform === 'darwin'
    ? [{ role: 'appMenu' }, ...menus({ role: 'close' }), { role: 'windowMenu' }, { role: 'help', submenu: help }]
    : [...menus({ role: 'quit' }), { label: '&Help', submenu: [...help, { role: 'about' }] }];
}

function fileMenu({ item, ofPage }: Makers, recent: Item[], examples: readonly Example[]): Item[] {
  const folder = (label: string, name: 'recordings' | 'logs'): Item => ({
    label,
    click: () => void shell.openPath(homeFolder(name)),
  });
  return [
    ...ofPage('open'),
    { label: 'Open rece&nt', submenu: recent },
    {
      label: 'Open e&xample',
      submenu: examples.map(({ name, title }) => item(literal(title), { name: 'example', example: name })),
    },
    item('&Paste text…', { name: 'paste' }),
    item('C&hange how it is read…', { name: 'reread' }),
    item('&Close capture', { name: 'close' }),
    SEPARATOR,
    item('&Save report…', { name: 'export-as', format: 'html' }),
    ...ofPage('export'),
    {
      label: 'Export &as',
      submenu: EXPORT_FORMATS.map(({ name, label }) => item(`${label}…`, { name: 'export-as', format: name })),
    },
    SEPARATOR,
    folder('Show &recordings', 'recordings'),
    folder('Show &logs', 'logs'),
  ];
}

/** A lone ampersand would mark the next letter as a shortcut. */
function literal(label: string): string {
  return label.replaceAll('&', '&&');
}
