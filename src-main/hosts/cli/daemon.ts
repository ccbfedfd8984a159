// zmasterd's own process: a mux behind the control socket, in the foreground or the background.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { UserError, messageOf } from '../../../src-shared/base/user-error.ts';
import { readConfigFile } from '../../mux/config-file.ts';
import { openLog } from '../../mux/log.ts';
import { type RecordedMux, startRecordedMux } from '../../mux/recorded-mux.ts';
import { realClock } from '../../system/real-clock.ts';
import { serveControlSocket } from '../control/server.ts';
import { type RingFlags, ringOptionsOf } from './ring-options.ts';
import { EXIT_BAD_INPUT, interruption, tell } from './terminal.ts';

/** Runs until `zmasterd stop` or a signal. */
export async function runInForeground(file: string, flags: RingFlags): Promise<void> {
  const ringOptions = ringOptionsOf(flags);
  const configFile = readConfigFile(file);
  configFile.warnings.forEach((warning) => tell(warning));

  const log = openLog(realClock);
  process.on('uncaughtExceptionMonitor', (error) => log.write('zmasterd', 'failure', `Crashed: ${messageOf(error)}`));
  const signalled = once(interruption(), 'abort');
  let engine: RecordedMux | undefined;
  let requestStop: () => void;
  const requested = new Promise<void>((resolve) => (requestStop = resolve));

  // The socket comes first, so that a second zmasterd never touches the first one's ports.
  const socket = await serveControlSocket({
    owner: 'zmasterd',
    mux: () => (engine?.mux.closing.aborted ? undefined : engine?.mux),
    stop() {
      requestStop();
      return stopped;
    },
  });
  if (!socket) throw new UserError('a mux is already running. "zmasterd status" shows whose it is');

  async function serve(): Promise<void> {
    engine = await startRecordedMux(configFile, { ...ringOptions, recording: flags.write, log });
    tell(`zmasterd is ready (process ${process.pid})`);
    process.send?.('ready', () => undefined);
    await Promise.race([signalled, requested]);
    await engine.close();
  }
  const stopped = serve().finally(() => log.close());
  await stopped.finally(() => socket.close());
}

/** Runs this same command again, detached, and shows what it says until it is ready or has failed. */
export async function runInBackground(): Promise<void> {
  const [, script, subcommand, ...args] = process.argv;
  const child = fork(script!, [subcommand!, '--foreground', ...args], {
    detached: true,
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    // readline would take this shell's kind of terminal for that of every client.
    env: { ...process.env, TERM: undefined },
  });
  const messages = child.stderr as Socket;
  messages.pipe(process.stderr);
  interruption().addEventListener('abort', () => child.kill());
  const isReady = await Promise.race([once(child, 'message').then(() => true), once(child, 'close').then(() => false)]);
  if (!isReady) {
    if (child.exitCode !== EXIT_BAD_INPUT) throw new UserError('it ended before it was ready');
    process.exitCode = EXIT_BAD_INPUT;
    return;
  }
  // What it said before it was ready is in the pipe already, and one more turn reads it.
  await new Promise(setImmediate);
  if (child.connected) child.disconnect();
  messages.unref();
  child.unref();
}
