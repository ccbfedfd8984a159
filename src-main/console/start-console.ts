import type { ConsoleKind } from '../../src-shared/api/consoles.ts';
import type { Mux } from '../mux/contract.ts';
import type { Utility } from './command.ts';
import type { ConsoleOptions, RunningConsole } from './contract.ts';
import { complete } from './help.ts';
import { Interpreter, type Outcome } from './interpreter.ts';
import { LineEditor } from './line-editor.ts';
import { PipedLines } from './line-source.ts';
import { Screen } from './screen.ts';
import { openZmntr } from './zmntr/zmntr.ts';
import { openZterm } from './zterm/zterm.ts';

const UTILITIES: Record<ConsoleKind, (mux: Mux) => Utility> = { zterm: openZterm, zmntr: openZmntr };

/** Throws a UserError if the mux has no program ZLU left for a zterm. Neither stream is ended by the console. */
export function startConsole(mux: Mux, options: ConsoleOptions): RunningConsole {
  const { input, output, interactive, columns } = options;
  const utility = UTILITIES[options.kind](mux);
  const screen = new Screen(output, interactive, utility.timestamps ? mux.clock : undefined);
  const interpreter = new Interpreter(mux, utility, screen, options.files);
  const interrupt = (): boolean => interpreter.interrupt();
  const close = (): void => interpreter.end();
  const editor = interactive
    ? new LineEditor({ input, screen, columns, interrupt, complete: (line) => complete(utility.commands, line) })
    : undefined;
  let outcome: Outcome = { status: 0 };

  async function run(): Promise<number> {
    output.on('close', close).on('error', close);
    try {
      await interpreter.run(editor ?? new PipedLines(input));
    } finally {
      editor?.close();
      utility.close?.();
    }
    // A person has seen each mistake already.
    if (!interactive) outcome = interpreter.outcome;
    return outcome.status;
  }

  return {
    exited: run(),
    get problem() {
      return outcome.problem;
    },
    resize: (width) => editor?.resize(width),
    interrupt,
    close,
  };
}
