import { Command, Option } from 'commander';
import { counted } from '../../../../src-shared/base/text.ts';
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { bertLines, formatRate } from '../../../../src-shared/tester/bert-text.ts';
import {
  BERT_DEFAULTS,
  type BertOptions,
  type BertResult,
  LONGEST_BERT_FRAME_BYTES,
  PRBS_PATTERNS,
  type PrbsPattern,
} from '../../../../src-shared/tester/tools.ts';
import { bert } from '../../../tester/bert/bert.ts';
import { examples, integerBetween, positiveNumber, stationAddress } from '../arguments.ts';
import { LINE_OPTION, WRITE_OPTION, adapterOf, withLineSettings } from '../line-options.ts';
import { withRingOptions } from '../ring-options.ts';
import { type ToolFlags, runTool } from '../tool-command.ts';

interface Flags extends ToolFlags {
  address?: number;
  loopback?: boolean;
  internal?: boolean;
  pattern?: string;
  frameSize?: number;
  count?: number;
  duration?: number;
  t1?: number;
}

function testLine(flags: Flags): Promise<void> {
  const target = flags.loopback || flags.internal ? 'loopback' : flags.address;
  if (target === undefined) throw new UserError('give --address for a secondary, or --loopback for a looped line');
  const adapter = adapterOf(flags, 'primary');
  const options: BertOptions = {
    target,
    // An emulated cable has no place for a plug.
    internalLoop: flags.internal || adapter.info.emulated,
    pattern: flags.pattern === undefined ? undefined : (Number(flags.pattern) as PrbsPattern),
    frameBytes: flags.frameSize,
    frames: flags.count,
    durationS: flags.duration,
    t1Ms: flags.t1,
  };
  return runTool<BertResult>(flags, {
    name: 'bert',
    start: (run) => bert(adapter, options, run),
    progress: ({ frames, good, bitErrorRate }) =>
      `${counted(frames, 'frame')}, ${frames - good} failed, bit error rate ${formatRate(bitErrorRate)}`,
    lines: bertLines,
    hasFailed: ({ frames, good }) => good < frames || frames === 0,
  });
}

const { pattern, frameBytes, durationS, t1Ms } = BERT_DEFAULTS;

const command = new Command('bert')
  .description("Measure a line's error rates with TEST frames. The exit status is 1 if any frame fails.")
  .requiredOption(...LINE_OPTION)
  .option('--address <hex>', 'the secondary that returns the frames', stationAddress)
  .addOption(new Option('--loopback', 'the line is looped, by a plug or a modem').conflicts('address'))
  .addOption(new Option('--internal', 'the adapter loops itself, as a SyncLink can').conflicts('address'))
  .addOption(new Option('--pattern <n>', `PRBS 2^n-1 (default: ${pattern})`).choices(PRBS_PATTERNS.map(String)))
  .option(
    '--frame-size <n>',
    `bytes of it in each frame (default: ${frameBytes})`,
    integerBetween(1, LONGEST_BERT_FRAME_BYTES),
  )
  .option('--duration <s>', `stop after so many seconds (default: ${durationS}, without --count)`, positiveNumber)
  .option('--count <n>', 'stop after so many frames', integerBetween(1))
  .option('--t1 <ms>', `how long to wait for a frame to come back (default: ${t1Ms})`, integerBetween(1, 60_000))
  .option('--json', 'the result as one JSON object')
  .option(...WRITE_OPTION)
  .addHelpText(
    'after',
    examples(
      'zscope bert --line tcp:127.0.0.1:5000 --address C1',
      'zscope bert --line serial:/dev/ttyUSB0?baud=9600 --loopback --pattern 15 --duration 900',
    ),
  )
  .action(testLine);

export default withLineSettings(withRingOptions(command));
