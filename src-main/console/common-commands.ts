// The commands that both consoles have.
import { sleep } from '../../src-shared/base/clock.ts';
import { decodeTextFile } from '../../src-shared/base/text-encoding.ts';
import { optional, restOfLine, seconds, unquoted } from './arguments.ts';
import { command } from './command.ts';
import { HELP_NAME, explainCommand, findCommand, listCommands } from './help.ts';
import { readNamedFile } from './read-file.ts';

const LONGEST_SCRIPT_BYTES = 1024 * 1024;

export const COMMON_COMMANDS = [
  command({
    name: 'SL',
    summary: 'Sleep',
    example: 'sl 0.5',
    arguments: { seconds: seconds('How long') },
    run: ({ seconds }, { mux, signal }) => sleep(mux.clock, seconds * 1000, signal),
  }),
  command({
    name: 'TR',
    summary: 'Run the commands in a file',
    details: ['A line that starts with *, ; or # is a comment. Ctrl-C ends the whole file.'],
    example: 'tr check.txt',
    arguments: { file: restOfLine('Its name') },
    async run({ file }, context) {
      const name = unquoted(file);
      await context.runScript(name, decodeTextFile(await readNamedFile(context.files, name, LONGEST_SCRIPT_BYTES)));
    },
  }),
  command({
    name: HELP_NAME,
    aliases: ['??', 'HELP'],
    summary: 'List the commands, or explain one',
    arguments: { command: optional(restOfLine('The one to explain')) },
    async run({ command: name }, context) {
      const { commands } = context;
      const lines = name ? explainCommand(findCommand(commands, name)) : listCommands(commands);
      for (const line of lines) await context.print(line);
    },
  }),
  command({
    name: 'EX',
    aliases: ['/E', 'EXIT', 'QUIT'],
    summary: 'Exit',
    arguments: {},
    run: (_values, context) => context.exit(),
  }),
];
