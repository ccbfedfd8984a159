// What scan, bert and replay have in common as commands.
import type { ToolResult } from '../../../src-shared/tester/tools.ts';
import { printable } from '../../../src-shared/base/text.ts';
import { realClock } from '../../system/real-clock.ts';
import type { ToolRun } from '../../tester/tool-run.ts';
import { keptAlive } from './kept-alive.ts';
import { type LineFlags, withRecording } from './line-options.ts';
import { type RingFlags, ringOptionsOf } from './ring-options.ts';
import { showStatusLine } from './status-line.ts';
import { EXIT_FAILED, interruption, print, tell } from './terminal.ts';

export interface ToolFlags extends LineFlags, RingFlags {
  line: string;
  json?: boolean;
}

export interface ToolCommand<Result> {
  name: string;
  start(run: ToolRun<Result>): Promise<Result>;
  /** A few words beside the percentage. */
  progress(soFar: Result): string;
  lines(result: Result): string[];
  hasFailed(result: Result): boolean;
}

export async function runTool<Result extends ToolResult>(flags: ToolFlags, tool: ToolCommand<Result>): Promise<void> {
  const signal = interruption();
  // A line that listens waits for its caller for as long as the person does.
  const isListening = /^\s*listen:/i.test(flags.line);
  if (isListening) tell(`Waiting for a connection on ${flags.line}.`);
  let status = 'Starting';
  const hideStatus = showStatusLine(() => status);
  const result = await withRecording(
    flags.write,
    (sink) =>
      keptAlive(
        tool.start({
          clock: realClock,
          sink,
          signal,
          upWithinMs: isListening ? Infinity : undefined,
          onProgress: (soFar, done) => (status = `${Math.floor(100 * done)} %  ${tool.progress(soFar)}`),
        }),
      ),
    ringOptionsOf(flags),
  ).finally(hideStatus);

  const lines = flags.json ? [JSON.stringify(result)] : tool.lines(result).map(printable);
  await print(lines.map((line) => `${line}\n`).join(''));
  if (result.interrupted) tell('Interrupted before the end.');
  if (result.problem) tell(`zscope ${tool.name}: ${result.problem}`);
  if (result.problem || tool.hasFailed(result)) process.exitCode ||= EXIT_FAILED;
}
