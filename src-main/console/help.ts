// Looking a command up, explaining it and completing it, all from the table.
import { nearestName } from '../../src-shared/base/text.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { cited } from '../../src-shared/tester/words.ts';
import { type Argument, splitFirstWord } from './arguments.ts';
import type { Command } from './command.ts';

export const HELP_NAME = '?';

const namesOf = ({ name, aliases = [] }: Command): string[] => [name, ...aliases];
const listed = (commands: readonly Command[]): Command[] => commands.filter(({ unlisted }) => !unlisted);

function lookUp(commands: readonly Command[], word: string): Command | undefined {
  return commands.find((command) => namesOf(command).includes(word.toUpperCase()));
}

export function findCommand(commands: readonly Command[], word: string): Command {
  const command = lookUp(commands, word);
  if (command) return command;
  // Any two letters are near some command, so only a longer word gets a guess.
  const guess = word.length > 2 && (lookUp(commands, word.slice(0, 2))?.name ?? nearestName(word, ['HELP', 'QUIT']));
  throw new UserError(`${cited(word)} is not a command.${guess ? ` Did you mean ${guess}?` : ''} ?? lists them`);
}

/** `TX zlu,[len],[mode]`. */
export function usageOf(command: Command): string {
  const places = Object.entries(command.arguments).map(([name, { fallback }]) => (fallback ? `[${name}]` : name));
  return `${command.name} ${places.join(',')}`.trimEnd();
}

export function listCommands(commands: readonly Command[]): string[] {
  return [
    ...twoColumns(listed(commands).map((command) => [namesOf(command).join(' '), command.summary])),
    'Blanks or commas separate arguments. An empty place takes the default.',
    '?? XX explains a command. Tab completes, and Ctrl-C ends a command.',
  ];
}

export function explainCommand(command: Command): string[] {
  const { summary, aliases, details = [], example } = command;
  const places = Object.entries(command.arguments).map(([name, argument]): Pair => [name, explainArgument(argument)]);
  const lines = [
    `${summary}.`,
    ...details,
    ...twoColumns(places),
    ...(aliases ? [`Also typed as ${aliases.join(' or ')}`] : []),
    ...(example ? [`Example: ${example}`] : []),
  ];
  return [usageOf(command), ...lines.map((line) => `  ${line}`)];
}

function explainArgument({ help, accepts, fallback }: Argument<unknown>): string {
  return `${help} (${accepts}${typeof fallback?.value === 'number' ? `; default ${fallback.value}` : ''})`;
}

type Pair = [left: string, right: string];

function twoColumns(rows: readonly Pair[]): string[] {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `${left.padEnd(width)}  ${right}`);
}

/** What the last word of the line could become, in the case in which it was begun. */
export function complete(commands: readonly Command[], line: string): [completions: string[], word: string] {
  const word = line.split(/[\s,]/).at(-1)!;
  const [first] = splitFirstWord(line.trimStart());
  const command = lookUp(commands, first);
  const candidates =
    word === line.trimStart() || command?.name === HELP_NAME
      ? listed(commands)
          .flatMap(namesOf)
          .filter((name) => /^\w/.test(name))
      : Object.values(command?.arguments ?? {}).flatMap(({ choices = [] }) => choices);
  const inCase = candidates.map((name) => (/[A-Z]/.test(word) ? name.toUpperCase() : name.toLowerCase()));
  return [inCase.filter((name) => name.startsWith(word)).map((name) => `${name} `), word];
}
