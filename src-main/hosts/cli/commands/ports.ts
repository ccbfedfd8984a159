import { Command } from 'commander';
import { printable } from '../../../../src-shared/base/text.ts';
import { type FoundAdapter, NO_ADAPTERS_ADVICE, listAdapters } from '../../../adapters/discovery/list-adapters.ts';
import { examples } from '../arguments.ts';
import { print, tell } from '../terminal.ts';

function paragraph({ description, line, path, usbId, problem }: FoundAdapter): string {
  const heading = `${path ? `${path}: ` : ''}${description}${usbId ? ` (USB ${usbId})` : ''}`;
  const rows = [heading, line && `  --line "${line}"`, problem && `  Not usable: ${problem}`];
  return rows.map((row) => (row ? `${printable(row)}\n` : '')).join('');
}

async function ports({ json }: { json?: boolean }): Promise<void> {
  const adapters = await listAdapters();
  if (adapters.length === 0) return tell(NO_ADAPTERS_ADVICE);
  await print(json ? adapters.map((each) => `${JSON.stringify(each)}\n`).join('') : adapters.map(paragraph).join('\n'));
}

export default new Command('ports')
  .description('List the adapters of this computer, each with the LINE to use.')
  .option('--json', 'one JSON object a line')
  .addHelpText('after', examples('zscope ports'))
  .action(ports);
