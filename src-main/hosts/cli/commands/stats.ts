import { Command } from 'commander';
import { statisticsText } from '../../../analysis/reports.ts';
import { analyzeFile } from '../../../capture/analyze-file.ts';
import { examples } from '../arguments.ts';
import { FILE_ARGUMENT, type ReadingFlags, readOptionsOf, reportReading, withReadingOptions } from '../reading.ts';
import { print } from '../terminal.ts';

async function stats(file: string, flags: ReadingFlags & { json?: boolean }): Promise<void> {
  const { analyzer, ...read } = await analyzeFile(file, readOptionsOf(flags));
  const statistics = analyzer.statistics();
  await print(flags.json ? `${JSON.stringify(statistics)}\n` : statisticsText(statistics));
  reportReading(read);
}

export default withReadingOptions(
  new Command('stats')
    .description('Counts, utilisation and response times of a capture, for each port and station.')
    .argument(...FILE_ARGUMENT)
    .option('--json', 'one JSON object, which also holds the figures over time')
    .addHelpText('after', examples('zscope stats line.pcapng', 'zscope stats line.pcap --rate 9600 --json'))
    .action(stats),
);
