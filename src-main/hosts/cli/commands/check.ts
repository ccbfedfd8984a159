import { Command } from 'commander';
import { findingsText } from '../../../analysis/reports.ts';
import { analyzeFile } from '../../../capture/analyze-file.ts';
import { examples } from '../arguments.ts';
import { FILE_ARGUMENT, type ReadingFlags, readOptionsOf, reportReading, withReadingOptions } from '../reading.ts';
import { EXIT_FAILED, print } from '../terminal.ts';

async function check(file: string, flags: ReadingFlags & { json?: boolean }): Promise<void> {
  const { analyzer, ...read } = await analyzeFile(file, readOptionsOf(flags));
  const findings = analyzer.findings();
  if (findings.some(({ severity }) => severity === 'error')) process.exitCode = EXIT_FAILED;
  const asJson = (): string => findings.map((finding) => `${JSON.stringify(finding)}\n`).join('');
  await print(flags.json ? asJson() : findingsText(findings, analyzer.lastFrame));
  reportReading(read);
}

export default withReadingOptions(
  new Command('check')
    .description('Say what is wrong in a capture. The exit status is 1 if there is an error.')
    .argument(...FILE_ARGUMENT)
    .option('--json', 'one JSON object for each finding')
    .addHelpText('after', examples('zscope check line.pcapng', 'zscope check pasted.txt --json'))
    .action(check),
);
