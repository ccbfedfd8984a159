import { Command, InvalidArgumentError } from 'commander';
import { hexByte } from '../../../../src-shared/base/hex.ts';
import { counted, formatDuration } from '../../../../src-shared/base/text.ts';
import { messageOf } from '../../../../src-shared/base/user-error.ts';
import { parseAddressList } from '../../../../src-shared/tester/address-list.ts';
import type { FoundStation, ScanResult } from '../../../../src-shared/tester/tools.ts';
import { scan } from '../../../tester/scan.ts';
import { examples, integerBetween, stationAddress } from '../arguments.ts';
import { LINE_OPTION, WRITE_OPTION, adapterOf, withLineSettings } from '../line-options.ts';
import { type ToolFlags, runTool } from '../tool-command.ts';

interface Flags extends ToolFlags {
  address?: number[];
  t1?: number;
  xidOnly?: boolean;
}

function addressList(text: string, earlier: number[] = []): number[] {
  try {
    return [...earlier, ...parseAddressList(text, stationAddress)];
  } catch (error) {
    // Commander then names the option.
    throw new InvalidArgumentError(messageOf(error));
  }
}

function stationLine({ address, answer, summary, xid }: FoundStation): string {
  return `${hexByte(address)}  ${answer.padEnd(7)}  ${summary}${xid ? `  [${xid.toUpperCase()}]` : ''}`;
}

function lines({ stations, tried, warnings, seconds, problem }: ScanResult): string[] {
  if (problem && tried === 0) return [];
  const advice = 'Check the cable, the rate, the clock and NRZI. A slow modem needs a longer --t1.';
  return [
    ...stations.map(stationLine),
    ...warnings.map((warning) => `Warning: ${warning}.`),
    `${stations.length} of ${counted(tried, 'address', 'addresses')} answered, in ${formatDuration(1000 * seconds)}.`,
    ...(stations.length === 0 && !problem ? [advice] : []),
  ];
}

function scanLine(flags: Flags): Promise<void> {
  const options = { addresses: flags.address, t1Ms: flags.t1, xidOnly: flags.xidOnly };
  return runTool<ScanResult>(flags, {
    name: 'scan',
    start: (run) => scan(adapterOf(flags, 'primary'), options, run),
    progress: ({ stations }) => `found: ${stations.map(({ address }) => hexByte(address)).join(' ') || 'none yet'}`,
    lines,
    hasFailed: () => false,
  });
}

export default withLineSettings(
  new Command('scan')
    .description('Find the addresses that answer, with their XIDs. It sends only XID and TEST, which reset no link.')
    .requiredOption(...LINE_OPTION)
    .option('--address <list>', 'the addresses to try, in hex, such as C1-C8,41 (default: 01-FE)', addressList)
    .option('--t1 <ms>', 'how long to wait at each (default: about 100; 25 over TCP)', integerBetween(1, 60_000))
    .option('--xid-only', 'leave out the second round, with TEST')
    .option('--json', 'the result as one JSON object')
    .option(...WRITE_OPTION)
    .addHelpText(
      'after',
      examples(
        'zscope scan --line serial:/dev/ttyUSB0?baud=9600',
        'zscope scan --line tcp:127.0.0.1:5000 --address C1-C8',
      ),
    )
    .action(scanLine),
);
