// What a row of a console's command table is, and what it may use.
import type { Mux } from '../mux/contract.ts';
import type { FileScope } from '../system/file-scope.ts';
import type { Arguments } from './arguments.ts';
import type { Tone } from './screen.ts';

export interface CommandContext {
  readonly mux: Mux;
  readonly files: FileScope;
  readonly commands: readonly Command[];
  /** Aborts on Ctrl-C, and when the console closes. */
  readonly signal: AbortSignal;
  /** Prints a result, and waits while the reader is behind. */
  print(text: string, tone?: Tone): Promise<void>;
  /** Prints a confirmation, unless the console is quiet. */
  note(text: string): Promise<void>;
  /** Prints that a message was not delivered or a test failed, which also sets the exit status. */
  undelivered(text: string): Promise<void>;
  /** The next line from wherever this command came; undefined at the end or on Ctrl-C. */
  ask(prompt: string): Promise<string | undefined>;
  runScript(name: string, text: string): Promise<void>;
  /** Returns whether the console is now quiet. */
  toggleQuiet(): boolean;
  exit(): void;
}

export interface Command<Values = Record<string, unknown>> {
  /** Upper case. */
  name: string;
  aliases?: readonly string[];
  summary: string;
  /** Further lines of its own help. */
  details?: readonly string[];
  example?: string;
  /** Left out of the list and of completion. */
  unlisted?: boolean;
  /** In the order in which they are typed. */
  arguments: Arguments<Values>;
  run(values: Values, context: CommandContext): Promise<void> | void;
}

/** Types `run`'s values from the arguments. */
export function command<Values>(row: Command<Values>): Command {
  return row as Command;
}

/** One of the consoles, opened on a mux. */
export interface Utility {
  prompt: string;
  /** Whether its lines start with the time. */
  timestamps: boolean;
  greeting: readonly string[];
  commands: readonly Command[];
  close?(): void;
}
