// Keys and the desktop's menus. The keys are Wireshark's.
import type { MenuCommand } from '../../src-shared/api/transport.ts';
import { chooseFile, exportMenuOpen, openExample, startDemo, toggleRecording } from '../state/actions.ts';
import { desktop } from '../state/engine.ts';

const MENU_COMMANDS: Record<Exclude<MenuCommand['name'], 'example'>, () => void> = {
  open: chooseFile,
  export: () => (exportMenuOpen.value = true),
  demo: startDemo,
  'toggle-recording': toggleRecording,
};

/** With Ctrl, or Command on a Mac. On the desktop, the menus own the keys of their commands. */
const SHORTCUTS: Record<string, () => void> = {
  '/': () => document.getElementById('filter')?.focus(),
  ...(desktop ? {} : { o: chooseFile, s: MENU_COMMANDS.export, e: toggleRecording }),
};

export function listenForCommands(): void {
  desktop?.onMenuCommand((command) =>
    command.name === 'example' ? openExample(command.example) : MENU_COMMANDS[command.name](),
  );
  window.addEventListener('keydown', (event) => {
    const run = (event.ctrlKey || event.metaKey) && !event.altKey && SHORTCUTS[event.key];
    if (!run) return;
    event.preventDefault();
    run();
  });
}
