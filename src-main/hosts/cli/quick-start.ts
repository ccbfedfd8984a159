// A second entry for the commands that only read a capture, whose start is much of their time. It is built into one
// script by scripts/build-quick-start.js, and bin/quick-start.js loads that.
import { Command } from 'commander';
import check from './commands/check.ts';
import decode from './commands/decode.ts';
import stats from './commands/stats.ts';
import { runProgram } from './run-program.ts';

export function run(): Promise<void> {
  const program = new Command('zscope').enablePositionalOptions();
  return runProgram('zscope', () => program.addCommand(check).addCommand(decode).addCommand(stats));
}
