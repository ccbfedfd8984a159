import { Command } from 'commander';
import { type ServeOptions, serveWindow } from '../../web/serve-window.ts';
import { examples, integerBetween } from '../arguments.ts';

export default new Command('serve')
  .description('Serve the window to a browser, and prints its address, token included.')
  .argument('[file]', 'a capture or an .answ configuration (default: the demo line)')
  .option('--port <n>', 'the TCP port (default: any free one)', integerBetween(0, 65_535))
  .option('--host <host>', 'the address to listen on (default: 127.0.0.1, this machine only)')
  .addHelpText('after', examples('zscope serve', 'zscope serve branch.answ --port 8268'))
  .action((file: string | undefined, options: ServeOptions) => serveWindow({ ...options, file }));
