// Runs one zterm or zmntr for a client, which passes its terminal through.
import { isAbsolute } from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { z } from 'zod';
import { CONSOLE_KINDS } from '../../../src-shared/api/consoles.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { RunningConsole } from '../../console/contract.ts';
import { startConsole } from '../../console/start-console.ts';
import { anyFile } from '../../system/file-scope.ts';
import { LONGEST_MESSAGE, method } from './channel.ts';
import type { ClientMethods, Connection } from './protocol.ts';

const columnsSchema = z.int().min(1).max(10_000);
const requestSchema = z.object({
  kind: z.enum(CONSOLE_KINDS),
  interactive: z.boolean(),
  columns: columnsSchema,
  folder: z.string().refine(isAbsolute, 'must be an absolute path'),
});

export interface ConsoleService {
  /** Resolves when the console has exited and the client has all its output. */
  runConsole(request: z.infer<typeof requestSchema>): Promise<{ status: number; problem?: string }>;
  /** Resolves when the console has room for more. */
  consoleInput(text: string): Promise<void>;
  endConsoleInput(): void;
  resizeConsole(columns: number): void;
  interruptConsole(): void;
}

/** Short enough to fit in a message even if JSON spells out every character. */
const OUTPUT_PIECES = /[^]{1,65536}/gu;

function outputTo(client: ClientMethods): Writable {
  async function send(text: string): Promise<void> {
    for (const piece of text.match(OUTPUT_PIECES) ?? []) await client.consoleOutput(piece);
  }
  return new Writable({
    decodeStrings: false,
    writev: (chunks, done) => void send(chunks.map(({ chunk }) => chunk as string).join('')).then(() => done(), done),
  });
}

export function consoleService(connection: Connection): ConsoleService {
  const input = new PassThrough();
  let running: RunningConsole | undefined;
  connection.closed.addEventListener('abort', () => running?.close());

  return {
    runConsole: method(requestSchema, async ({ folder, ...options }) => {
      if (running) throw new UserError('this connection has had its console');
      const output = outputTo(connection.client);
      running = startConsole(connection.mux(), { ...options, input, output, files: anyFile(folder) });
      const status = await running.exited;
      await finished(output.end());
      return { status, problem: running.problem };
    }),
    consoleInput: method(z.string(), (text) => {
      if (input.writableEnded || input.writableLength > LONGEST_MESSAGE) {
        throw new UserError('the console cannot take this input');
      }
      return new Promise<void>((resolve) => input.write(text, () => resolve()));
    }),
    endConsoleInput: () => void input.end(),
    resizeConsole: method(columnsSchema, (columns) => running?.resize(columns)),
    interruptConsole: () => running?.interrupt(),
  };
}
