// The page carries out the desktop menu's commands, so that an item and its toolbar button do the very same.
import type { MenuCommand } from '../../src-shared/api/transport.ts';
import { exportAs } from '../files/export.ts';
import { closeCapture, openPath, pasteDialogOpen, showReading } from '../files/open.ts';
import { openExample, startDemo } from '../state/actions.ts';
import { desktop } from '../state/engine.ts';
import { capture } from '../state/place.ts';
import { COMMANDS, type Command } from './commands.ts';

const commands = new Map<string, Command>(Object.entries(COMMANDS));

export function serveDesktopMenu(): void {
  desktop?.onMenuCommand(run);
  desktop?.offerCommands(
    [...commands].map(([id, { group, label, keys, scope }]) => {
      // On macOS a menu would act on the key in the places where the page leaves it alone.
      const isLocal = scope === 'outside text' || scope === 'in the trace';
      return { id, group, label, key: isLocal ? undefined : keys[0] };
    }),
  );
}

function run(command: MenuCommand): unknown {
  // A dialog is modal for the menus too.
  if (document.querySelector('[role="dialog"]')) return;
  switch (command.name) {
    case 'page':
      return commands.get(command.id)?.run();
    case 'recent':
      return openPath(command.path);
    case 'paste':
      return (pasteDialogOpen.value = true);
    case 'reread':
      return capture.value && showReading(capture.value);
    case 'close':
      return capture.value && closeCapture(capture.value);
    case 'export-as':
      return exportAs(command.format);
    case 'example':
      return openExample(command.example);
    case 'demo':
      return startDemo();
  }
}
