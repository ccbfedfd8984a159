// zterm and zmntr in a shell. The console runs beside the mux, and this end passes the terminal through.
import { Command } from 'commander';
import { z } from 'zod';
import type { ConsoleKind } from '../../../src-shared/api/consoles.ts';
import { detectTextEncoding } from '../../../src-shared/base/text-encoding.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { method } from '../control/channel.ts';
import { type ControlClient, NO_MUX, attach } from '../control/client.ts';
import { examples } from './arguments.ts';
import { print, tell } from './terminal.ts';

type Server = ControlClient['server'];

const DEFAULT_COLUMNS = 80;
/** With piped commands, a second Ctrl-C this soon ends the program. */
const DOUBLE_INTERRUPT_MS = 1000;

/** A call fails only when the connection has gone, which `runConsole` reports. */
const ignore = (): void => undefined;
const columns = (): number => process.stdout.columns || DEFAULT_COLUMNS;

async function forwardInput(server: Server, interactive: boolean): Promise<void> {
  let decoder = interactive ? new TextDecoder() : undefined;
  try {
    for await (const bytes of process.stdin as AsyncIterable<Uint8Array>) {
      decoder ??= new TextDecoder(detectTextEncoding(bytes));
      await server.consoleInput(decoder.decode(bytes, { stream: true }));
    }
  } finally {
    await server.endConsoleInput();
  }
}

function forwardInterrupts(server: Server): void {
  let lastMs = -Infinity;
  process.on('SIGINT', () => {
    if (performance.now() - lastMs < DOUBLE_INTERRUPT_MS) {
      process.removeAllListeners('SIGINT').kill(process.pid, 'SIGINT');
    }
    lastMs = performance.now();
    server.interruptConsole().catch(ignore);
  });
}

async function runAttached(kind: ConsoleKind): Promise<void> {
  const { stdin, stdout } = process;
  const client = await attach({ consoleOutput: method(z.string(), print) });
  if (!client) throw new UserError(NO_MUX);
  const { server } = client;
  const interactive = Boolean(stdin.isTTY && stdout.isTTY) && process.env.TERM !== 'dumb';
  try {
    if (interactive) stdin.setRawMode(true);
    const exited = server.runConsole({ kind, interactive, columns: columns(), folder: process.cwd() });
    stdout.on('resize', () => void server.resizeConsole(columns()).catch(ignore));
    forwardInterrupts(server);
    forwardInput(server, interactive).catch(ignore);
    const { status, problem } = await exited;
    if (problem) tell(`${kind}: ${problem}`);
    process.exitCode = status;
  } finally {
    if (interactive && !stdin.destroyed) stdin.setRawMode(false);
    stdin.destroy();
    client.close();
  }
}

export function consoleCommand(kind: ConsoleKind, description: string, pipedExample: string): Command {
  return new Command(kind)
    .description(`${description} It attaches to the running mux, and ?? lists its commands.`)
    .addHelpText('after', examples(kind, `printf '${pipedExample}' | ${kind}`))
    .action(() => runAttached(kind));
}
