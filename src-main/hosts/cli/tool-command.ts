// What scan, bert and replay have in common as commands.
import type { ToolResult } from '../../../src-shared/tester/tools.ts';
import { printable } from '../../../src-shared/base/text.ts';
import { realClock } from '../../system/real-clock.ts';
import type { ToolRun } from '../../tester/tool-run.ts';
import { type LineFlags, withRecording } from './line-options.ts';
import { EXIT_FAILED, interruption, print, tell } from './terminal.ts';

export interface ToolFlags extends LineFlags {
  line: string;
  json?: boolean;
  write?: string;
}

export interface ToolCommand<Result> {
  name: string;
  start(run: ToolRun<Result>): Promise<Result>;
  /** A few words beside the percentage. */
  progress(soFar: Result): string;
  lines(result: Result): string[];
  hasFailed(result: Result): boolean;
}

/** Progress is one line that is written over, so it is for a terminal only. */
function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text.slice(0, (process.stderr.columns || 80) - 1)}`);
}

export async function runTool<Result extends ToolResult>(flags: ToolFlags, tool: ToolCommand<Result>): Promise<void> {
  const signal = interruption();
  // A line that listens waits for its caller for as long as the person does.
  const isListening = /^\s*listen:/i.test(flags.line);
  if (isListening) tell(`Waiting for a connection on ${flags.line}.`);
  const result = await withRecording(flags.write, (sink) =>
    tool.start({
      clock: realClock,
      sink,
      signal,
      upWithinMs: isListening ? Infinity : undefined,
      onProgress: (soFar, done) => showProgress(`${Math.floor(100 * done)} %  ${tool.progress(soFar)}`),
    }),
  ).finally(() => showProgress(''));

  const lines = flags.json ? [JSON.stringify(result)] : tool.lines(result).map(printable);
  await print(lines.map((line) => `${line}\n`).join(''));
  if (result.interrupted) tell('Interrupted before the end.');
  if (result.problem) tell(`zscope ${tool.name}: ${result.problem}`);
  if (result.problem || tool.hasFailed(result)) process.exitCode ||= EXIT_FAILED;
}
