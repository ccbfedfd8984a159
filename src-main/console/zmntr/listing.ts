// LL: a copy of the displays in a file.
import { appendFile, open, stat } from 'node:fs/promises';
import { printable } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { fileError } from '../../system/system-error.ts';
import { optional, restOfLine, unquoted } from '../arguments.ts';
import { type Command, type CommandContext, command } from '../command.ts';

const SNIFFED_BYTES = 1024;

/** Adding text to a capture would damage it, and a pipe or a device could block. */
async function refuseUnlessText(path: string, name: string): Promise<void> {
  const status = await stat(path).catch(() => undefined);
  if (!status) return;
  if (!status.isFile()) throw new UserError(`${name} is not an ordinary file`);
  const file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(SNIFFED_BYTES)).finally(() => file.close());
  if (buffer.subarray(0, bytesRead).includes(0)) throw new UserError(`${name} is not a text file`);
}

export class Listing {
  file: { name: string; path: string } | undefined;

  readonly command: Command = command({
    name: 'LL',
    summary: 'Copy the displays to the end of a file, or stop doing so',
    example: 'll status.txt',
    arguments: { file: optional(restOfLine('Its name; left out, stop')) },
    run: ({ file }, context) => this.choose(file && unquoted(file), context),
  });

  /** Runs a display, and then adds its lines to the file under the date and time. */
  async copy(context: CommandContext, display: (context: CommandContext) => Promise<void> | void): Promise<void> {
    const lines = [new Date(context.mux.clock.nowMs()).toISOString()];
    await display({
      ...context,
      print(text, tone) {
        lines.push(printable(text));
        return context.print(text, tone);
      },
    });
    const { file } = this;
    if (!file) return;
    await appendFile(file.path, `${lines.join('\n')}\n\n`).catch((error: unknown) => {
      this.file = undefined;
      throw fileError('write', file.name, error);
    });
  }

  private async choose(name: string | undefined, context: CommandContext): Promise<void> {
    this.file = undefined;
    if (!name) return context.note('Not listing to a file');
    try {
      const path = context.files.resolve(name);
      await refuseUnlessText(path, name);
      await appendFile(path, '');
      this.file = { name, path };
    } catch (error) {
      throw fileError('write', name, error);
    }
    await context.note(`Listing to ${name}`);
  }
}
