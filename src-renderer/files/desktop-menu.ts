// The page carries out the desktop menu's commands, so that an item and its toolbar button do the very same.
import type { MenuCommand } from '../../src-shared/api/transport.ts';
import { openExample, startDemo, toggleRecording } from '../state/actions.ts';
import { capture } from '../state/place.ts';
import { exportAs, exportMenuOpen } from './export.ts';
import { chooseFile, closeCapture, openPath, pasteDialogOpen, showReading } from './open.ts';

export function runMenuCommand(command: MenuCommand): unknown {
  switch (command.name) {
    case 'open':
      return chooseFile();
    case 'recent':
      return openPath(command.path);
    case 'paste':
      return (pasteDialogOpen.value = true);
    case 'reread':
      return capture.value && showReading(capture.value);
    case 'close':
      return capture.value && closeCapture(capture.value);
    case 'export':
      return (exportMenuOpen.value = true);
    case 'export-as':
      return exportAs(command.format);
    case 'example':
      return openExample(command.example);
    case 'demo':
      return startDemo();
    case 'toggle-recording':
      return toggleRecording();
  }
}
