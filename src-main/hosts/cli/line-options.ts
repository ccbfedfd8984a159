// What the commands that open a line have in common.
import { type Command, Option } from 'commander';
import { ELECTRICAL_INTERFACES, LIMITS, type LineSettings, portConfig } from '../../../src-shared/config/model.ts';
import type { RecordSink } from '../../../src-shared/frame/record.ts';
import type { Adapter, AdapterSetup } from '../../adapters/adapter.ts';
import { createAdapter } from '../../adapters/create-adapter.ts';
import { EmulatedCables } from '../../adapters/emulated/cables.ts';
import { type RecorderOptions, openRecorder } from '../../capture/recorder.ts';
import { realClock } from '../../system/real-clock.ts';
import { integerBetween } from './arguments.ts';
import { EXIT_BAD_INPUT, tell } from './terminal.ts';

export interface LineFlags {
  rate?: number;
  encoding?: LineSettings['encoding'];
  clock?: LineSettings['clock'];
  interface?: LineSettings['electrical'];
}

export const LINE_OPTION = [
  '--line <line>',
  'such as serial:/dev/ttyUSB0?baud=9600, tcp:HOST:PORT or listen:PORT',
] as const;
export const WRITE_OPTION = ['-w, --write <file>', 'record every frame to this pcapng file'] as const;

/** What a command's one port is called in its recording. */
export const PORT_NAME = '0:0';

/** Adds what a Port statement would say. */
export function withLineSettings(command: Command): Command {
  return command
    .optionsGroup('For a synchronous adapter, where LINE does not say:')
    .option('--rate <bits-per-s>', 'the speed (default: 9600)', integerBetween(...LIMITS.rateBps))
    .addOption(new Option('--encoding <name>', 'the line code (default: nrz)').choices(['nrz', 'nrzi']))
    .addOption(
      new Option('--clock <source>', 'who makes the clock (default: external)').choices(['external', 'internal']),
    )
    .addOption(
      new Option('--interface <name>', 'the electrical interface (default: RS232)').choices(ELECTRICAL_INTERFACES),
    );
}

export function lineSettingsOf(flags: LineFlags): LineSettings {
  const usual = portConfig(PORT_NAME);
  return {
    rateBps: flags.rate ?? usual.rateBps,
    encoding: flags.encoding ?? usual.encoding,
    clock: flags.clock ?? usual.clock,
    electrical: flags.interface ?? usual.electrical,
  };
}

/** For a command that drives the line itself, with no mux. The adapter is not yet open. */
export function adapterOf(flags: LineFlags & { line: string }, role: AdapterSetup['role']): Adapter {
  const setup = { ...lineSettingsOf(flags), role, controlledRts: false, clockSource: realClock };
  return createAdapter(flags.line, setup, new EmulatedCables(realClock));
}

/** Runs the work with a recorder, if a file is named. A recording that stops does not stop the work. */
export async function withRecording<Result>(
  path: string | undefined,
  work: (sink: RecordSink | undefined) => Promise<Result>,
  options: RecorderOptions = {},
): Promise<Result> {
  if (path === undefined) return work(undefined);
  let failed = false;
  const recorder = await openRecorder(path, {
    ...options,
    onNotice: tell,
    onProblem(message) {
      failed = true;
      tell(`zscope: ${message}`);
      options.onProblem?.(message);
    },
  });
  try {
    return await work(recorder);
  } finally {
    await recorder.close();
    if (failed) process.exitCode = EXIT_BAD_INPUT;
  }
}
