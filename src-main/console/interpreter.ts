// Runs lines against a table of commands, one after another.
import { UserError, messageOf } from '../../src-shared/base/user-error.ts';
import type { Mux } from '../mux/contract.ts';
import type { FileScope } from '../system/file-scope.ts';
import { parseArguments, splitFirstWord } from './arguments.ts';
import type { Command, CommandContext, Utility } from './command.ts';
import { findCommand, usageOf } from './help.ts';
import { LONGEST_LINE, type LineSource, ScriptLines } from './line-source.ts';
import type { Screen, Tone } from './screen.ts';

const UNDELIVERED = 1;
const BAD_COMMAND = 2;
const DEEPEST_SCRIPT = 8;
const COMMENT = /^[*;#]/;

export interface Outcome {
  status: number;
  problem?: string;
}

export class Interpreter {
  /** The first of the worst things that have happened. */
  outcome: Outcome = { status: 0 };
  private readonly ending = new AbortController();
  private running: AbortController | undefined;
  private quiet = false;
  private scriptDepth = 0;

  constructor(
    private readonly mux: Mux,
    private readonly utility: Utility,
    private readonly screen: Screen,
    private readonly files: FileScope,
  ) {}

  async run(source: LineSource): Promise<void> {
    for (const line of this.utility.greeting) this.screen.line(line);
    const { closing } = this.mux;
    const end = (): void => this.end();
    closing.addEventListener('abort', end);
    await this.eachLine(source, this.ending.signal, async (line) => {
      this.running = new AbortController();
      await this.execute(line, source, this.running.signal);
      this.running = undefined;
    });
    closing.removeEventListener('abort', end);
    if (closing.aborted) this.fail(BAD_COMMAND, 'the mux has stopped');
  }

  /** Ends the running command, and returns whether there was one. */
  interrupt(): boolean {
    this.running?.abort();
    return this.running !== undefined;
  }

  end(): void {
    this.ending.abort();
    this.interrupt();
  }

  private async eachLine(source: LineSource, signal: AbortSignal, run: (line: string) => Promise<void>): Promise<void> {
    while (!signal.aborted) {
      const line = await this.read(source, this.utility.prompt, signal);
      if (line === undefined) return;
      await run(line);
      await this.screen.drained(signal);
      // A long script must not keep the stations from their polls.
      await new Promise(setImmediate);
    }
  }

  private async read(source: LineSource, prompt: string, signal: AbortSignal): Promise<string | undefined> {
    const line = await source.read(prompt, signal);
    if (line?.trim() && line.length <= LONGEST_LINE && !source.echoes && !this.quiet) this.screen.echo(prompt, line);
    return line;
  }

  private async execute(line: string, source: LineSource, signal: AbortSignal): Promise<void> {
    try {
      const text = withinLimit(line).trim();
      if (text === '' || COMMENT.test(text)) return;
      const [name, rest] = splitFirstWord(text);
      const command = findCommand(this.utility.commands, name);
      await command.run(valuesFor(command, rest), this.contextFor(source, signal));
    } catch (error) {
      const cause = error instanceof UserError ? error.message : `${messageOf(error)} (a fault in zscope)`;
      this.fail(BAD_COMMAND, source.place ? `${source.place}: ${cause}` : cause);
    }
  }

  private fail(status: number, problem: string): void {
    if (status > this.outcome.status) this.outcome = { status, problem };
    for (const line of problem.split('\n')) this.screen.line(line, 'bad');
  }

  private contextFor(source: LineSource, signal: AbortSignal): CommandContext {
    const print = (text: string, tone?: Tone): Promise<void> => {
      this.screen.line(text, tone);
      return this.screen.drained(signal);
    };
    return {
      mux: this.mux,
      files: this.files,
      commands: this.utility.commands,
      signal,
      print,
      note: (text) => (this.quiet ? Promise.resolve() : print(text)),
      undelivered: (text) => {
        this.fail(UNDELIVERED, text);
        return this.screen.drained(signal);
      },
      ask: async (prompt) => {
        const line = await this.read(source, prompt, signal);
        return line && withinLimit(line);
      },
      runScript: (name, text) => this.runScript(new ScriptLines(name, text), signal),
      toggleQuiet: () => (this.quiet = !this.quiet),
      exit: () => this.end(),
    };
  }

  private async runScript(script: LineSource, signal: AbortSignal): Promise<void> {
    if (this.scriptDepth === DEEPEST_SCRIPT) {
      // The outer files end too: one that runs itself several times would otherwise go on for hours.
      this.interrupt();
      throw new UserError(`command files are nested more than ${DEEPEST_SCRIPT} deep. Does one run itself?`);
    }
    this.scriptDepth++;
    await this.eachLine(script, signal, (line) => this.execute(line, script, signal));
    this.scriptDepth--;
  }
}

function withinLimit(line: string): string {
  if (line.length > LONGEST_LINE) throw new UserError(`the line is longer than ${LONGEST_LINE} characters`);
  return line;
}

function valuesFor(command: Command, text: string): Record<string, unknown> {
  try {
    return parseArguments(command.arguments, text);
  } catch (error) {
    throw new UserError(`${messageOf(error)}. Usage: ${usageOf(command)}`);
  }
}
