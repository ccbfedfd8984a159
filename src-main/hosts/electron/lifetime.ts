// However the app ends, the ports are closed and the recording is flushed first.
import { type BrowserWindow, app, powerMonitor, powerSaveBlocker } from 'electron';
import type { Engine } from '../engine.ts';

/** A driver that hangs in close must not keep the app alive. */
const LONGEST_SHUTDOWN_MS = 10_000;
const WAKE_CHECK_MS = 5_000;

export function closeEngineOnQuit(engine: Engine): void {
  function shutDown(): void {
    setTimeout(() => app.exit(1), LONGEST_SHUTDOWN_MS).unref();
    // `exit`, because a second `quit` is ignored while Electron is still inside the first.
    engine.close().then(
      () => app.exit(0),
      () => app.exit(1),
    );
  }
  // On macOS too: a line that ran on with no window would be a surprise.
  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', (event) => {
    event.preventDefault();
    shutDown();
  });
  // Nobody is there to confirm these.
  powerMonitor.on('shutdown', shutDown);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, shutDown);
}

/** Windows sends no quit events when the user logs off. */
export function closeEngineAtLogoff(window: BrowserWindow, engine: Engine): void {
  window.on('session-end', () => void engine.close());
}

/** A computer that falls asleep would drop the line and leave a gap in the recording. */
export function stayAwakeForRealLines(engine: Engine): void {
  let blocker: number | undefined;
  function check(): void {
    if (engine.hasRealLine()) {
      blocker ??= powerSaveBlocker.start('prevent-app-suspension');
    } else if (blocker !== undefined) {
      powerSaveBlocker.stop(blocker);
      blocker = undefined;
    }
  }
  check();
  setInterval(check, WAKE_CHECK_MS).unref();
}
