import { Command } from 'commander';
import { counted, printable } from '../../../../src-shared/base/text.ts';
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { formatCounts } from '../../../../src-shared/config/diagnostics.ts';
import { formatTmem } from '../../../../src-shared/config/tmem.ts';
import { readConfigFile } from '../../../mux/config-file.ts';
import { replaceFile } from '../../../system/replace-file.ts';
import { isSameFile } from '../../../system/same-file.ts';
import { examples } from '../arguments.ts';
import { print, tell } from '../terminal.ts';

export default new Command('ttgen')
  .description('Check a configuration and compile it for zmasterd. With any error, nothing is written.')
  .argument('<X.answ>', 'the configuration')
  .argument('[X.tmem]', 'the file to write (default: beside the input)')
  .addHelpText('after', examples('ttgen hdlcnrm_sample.answ'))
  .action(compile);

async function compile(input: string, output = `${input.replace(/\.(answ|tmem)$/i, '')}.tmem`): Promise<void> {
  const { config, warnings, paths } = readConfigFile(input);
  if (paths.some((path) => isSameFile(path, output)) || /\.answ$/i.test(output)) {
    throw new UserError(`${output} is a source file and is not overwritten; name another output, such as new.tmem`);
  }
  warnings.forEach((warning) => tell(warning));
  await replaceFile(output, (file) => file.writeFile(formatTmem(config)));
  const { cards, ports, terminals } = config;
  const parts = [counted(cards.length, 'card'), counted(ports.length, 'port'), counted(terminals.length, 'terminal')];
  await print(`Wrote ${printable(output)}: ${parts.join(', ')}. ${formatCounts(0, warnings.length)}.\n`);
}
