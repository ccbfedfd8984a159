import { Command, Option } from 'commander';
import { counted } from '../../../../src-shared/base/text.ts';
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { EXPORT_FORMATS, type ExportFormatName, exportFormatOf } from '../../../../src-shared/decode/export-formats.ts';
import { writeExport } from '../../../capture/export-capture.ts';
import { ExportJob, type Output } from '../../../capture/exporters/export-job.ts';
import { EXPORTERS } from '../../../capture/exporters/formats.ts';
import { STANDARD_INPUT } from '../../../capture/input.ts';
import { transcribe } from '../../../capture/transcribe.ts';
import { examples } from '../arguments.ts';
import {
  FILE_ARGUMENT,
  FILTER_OPTION,
  type ReadingFlags,
  frameTestOf,
  readOptionsOf,
  reportReading,
  withReadingOptions,
} from '../reading.ts';
import { interruption, print, tell } from '../terminal.ts';

const FORMAT_NAMES = EXPORT_FORMATS.map(({ name }) => name);
const STANDARD_OUTPUT = '-';

interface Flags extends ReadingFlags {
  to?: ExportFormatName;
  filter?: string;
}

async function convert(file: string, out: string, flags: Flags): Promise<void> {
  const format = flags.to ?? exportFormatOf(out);
  if (!format) throw new UserError(`the name ${out} does not tell the format. Add --to ${FORMAT_NAMES.join('|')}.`);
  const include = frameTestOf(flags.filter);
  const signal = interruption();
  const write = (output: Output): ReturnType<typeof transcribe> =>
    transcribe(file, new ExportJob(EXPORTERS[format], output, include), { ...readOptionsOf(flags), signal });

  const inputs = [file === STANDARD_INPUT ? '/dev/stdin' : file];
  const result = await (out === STANDARD_OUTPUT ? write(print) : writeExport(out, inputs, write)).catch((error) => {
    throw signal.aborted ? new UserError('interrupted before the export was complete') : error;
  });
  if (out !== STANDARD_OUTPUT) tell(`Wrote ${counted(result.frames, 'frame')} to ${out}.`);
  result.warnings.forEach(tell);
  reportReading(result);
}

export default withReadingOptions(
  new Command('convert')
    .description('Write a capture, or some of its frames, in another format.')
    .argument(...FILE_ARGUMENT)
    .argument('<out>', 'the file to write; - for standard output')
    .addOption(new Option('--to <format>', "by default from OUT's extension").choices(FORMAT_NAMES))
    .option(...FILTER_OPTION)
    .addHelpText(
      'after',
      examples(
        'zscope convert line.pcap line.pcapng --to wireshark',
        'zscope convert line.pcapng c1.txt --filter "address == 0xc1"',
      ),
    )
    .action(convert),
);
