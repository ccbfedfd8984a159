import { Command, Option } from 'commander';
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { LIMITS } from '../../../../src-shared/config/model.ts';
import { replayLines, replayTally } from '../../../../src-shared/tester/replay-text.ts';
import type { ReplayOptions, ReplayResult } from '../../../../src-shared/tester/tools.ts';
import { openCapture } from '../../../capture/open-capture.ts';
import { isSameFile } from '../../../system/same-file.ts';
import { replay } from '../../../tester/replay/replay.ts';
import { examples, integerBetween, positiveNumber, stationAddress } from '../arguments.ts';
import { LINE_OPTION, WRITE_OPTION, adapterOf, withLineSettings } from '../line-options.ts';
import { FILE_ARGUMENT, type ReadingFlags, readOptionsOf, reportReading, withReadingOptions } from '../reading.ts';
import { type ToolFlags, runTool } from '../tool-command.ts';

/** `--rate`, `--encoding` and `--clock` are the line's, so the file's have a prefix. */
interface Flags extends ToolFlags, Omit<ReadingFlags, 'rate' | 'encoding' | 'clock'> {
  fileRate?: ReadingFlags['rate'];
  fileEncoding?: ReadingFlags['encoding'];
  fileClock?: ReadingFlags['clock'];
  side: 'primary' | 'secondary';
  messages?: boolean;
  speed?: number;
  port?: string;
  address?: number;
  newAddress?: number;
  window?: number;
  t1?: number;
  n2?: number;
}

function optionsOf({ side, messages, speed, port, address, newAddress, window, t1, n2 }: Flags): ReplayOptions {
  if (!messages && (window ?? t1 ?? n2) !== undefined) throw new UserError('--window, --t1 and --n2 need --messages');
  return {
    as: messages ? 'messages' : 'frames',
    side: side === 'primary' ? 'command' : 'response',
    speed,
    port,
    address,
    newAddress,
    station: { window, t1Ms: t1, n2 },
  };
}

async function replayFile(file: string, flags: Flags): Promise<void> {
  const options = optionsOf(flags);
  const adapter = adapterOf(flags, flags.side);
  if (flags.write && isSameFile(file === '-' ? '/dev/stdin' : file, flags.write)) {
    throw new UserError(`-w would overwrite ${flags.write}, the capture that is to be replayed`);
  }
  const reading = { ...flags, rate: flags.fileRate, encoding: flags.fileEncoding, clock: flags.fileClock };
  const { capture, loaded } = await openCapture(file, readOptionsOf(reading));
  try {
    const { guesses, problem } = await loaded;
    reportReading({ guesses });
    await runTool<ReplayResult>(flags, {
      name: 'replay',
      start: (run) => replay(adapter, capture, options, run),
      progress: replayTally,
      lines: replayLines,
      hasFailed: ({ sent, total }) => sent < total || total === 0,
    });
    reportReading({ guesses: [], problem });
  } finally {
    await capture.close();
  }
}

const command = new Command('replay')
  .description('Send one side of a capture again: as raw frames, or as messages through a live station.')
  .argument(...FILE_ARGUMENT)
  .requiredOption(...LINE_OPTION)
  .addOption(new Option('--side <role>', 'the side to play').choices(['primary', 'secondary']).default('primary'))
  .option('--messages', "send the I-frames' data, each once, through a station that sets up the link")
  .option(
    '--speed <factor>',
    '2 is twice the original pace, and max has no pauses (default: 1; max for messages)',
    (text) => (text === 'max' ? Infinity : positiveNumber(text)),
  )
  .option('--port <name>', 'the port of the capture, if it has several')
  .option('--address <hex>', "only this station's frames", stationAddress)
  .option('--new-address <hex>', 'the address to use on the line instead', stationAddress)
  .option('--json', 'the result as one JSON object')
  .option(...WRITE_OPTION)
  .optionsGroup('For the station of --messages:')
  .option('--window <n>', 'frames sent before an acknowledgment (default: 7)', integerBetween(...LIMITS.window))
  .option('--t1 <ms>', 'how long a primary waits for an answer (default: 1000)', integerBetween(1, 60_000))
  .option('--n2 <n>', 'retries after the first try (default: 7)', integerBetween(0, 1000))
  .addHelpText(
    'after',
    examples(
      'zscope replay host.pcapng --line tcp:127.0.0.1:5000 --speed 2',
      'zscope replay host.pcapng --line tcp:127.0.0.1:5000 --messages -w again.pcapng',
    ),
  )
  .action(replayFile);

export default withReadingOptions(withLineSettings(command), 'file-');
