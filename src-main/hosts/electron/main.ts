// The desktop app's entry. It must not await at the top level: Electron is not ready until this module has run.
import { basename, resolve } from 'node:path';
import { type BrowserWindow, app, dialog } from 'electron';
import { messageOf } from '../../../src-shared/base/user-error.ts';
import { homeFolder } from '../../system/paths.ts';
import { type Engine, startEngine } from '../engine.ts';
import { declareAppScheme, serveAppScheme } from './app-protocol.ts';
import { showProblem } from './dialogs.ts';
import { closeEngineAtLogoff, closeEngineOnQuit, stayAwakeForRealLines } from './lifetime.ts';
import { lockDownContents, lockDownPermissions } from './lockdown.ts';
import { bringForward, openWindow } from './window.ts';

interface Desktop {
  engine: Engine;
  window: BrowserWindow;
}

/** Chromium adds switches of its own, and an unpackaged app has its folder as the first argument. */
function filesInArguments(): string[] {
  const names = process.argv.slice(1).filter((argument) => !argument.startsWith('-'));
  return names.slice(process.defaultApp ? 1 : 0).map((name) => resolve(name));
}

async function start(): Promise<Desktop> {
  await app.whenReady();
  lockDownPermissions();
  await serveAppScheme();
  const engine = await startEngine();
  closeEngineOnQuit(engine);
  stayAwakeForRealLines(engine);
  const window = await openWindow(engine);
  closeEngineAtLogoff(window, engine);
  return { engine, window };
}

async function openFiles({ engine, window }: Desktop, paths: readonly string[]): Promise<void> {
  if (window.isDestroyed()) return;
  bringForward(window);
  for (const path of paths) {
    await engine.open(path).catch((error) => showProblem(window, `${basename(path)} could not be opened.`, error));
  }
}

function runAsOnlyInstance(): void {
  lockDownContents();
  declareAppScheme();
  const desktop = start().catch((error: unknown) => {
    dialog.showErrorBox('zscope could not start', messageOf(error));
    app.exit(1);
  });
  const open = (paths: readonly string[]): void => void desktop.then((started) => started && openFiles(started, paths));

  open(filesInArguments());
  // The files come as data, because Chromium reorders a second instance's arguments.
  app.on('second-instance', (_event, _arguments, _folder, data) => open((data as { files?: string[] })?.files ?? []));
  // macOS sends this before the app is ready, for a file that started it.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open([path]);
  });
}

// The lock goes with this folder, so there is one instance for each ZSCOPE_HOME.
app.setPath('userData', homeFolder('desktop'));
if (app.requestSingleInstanceLock({ files: filesInArguments() })) runAsOnlyInstance();
else app.quit();
