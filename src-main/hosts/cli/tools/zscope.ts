import { Command } from 'commander';

export default new Command('zscope').description('Line analyzer, test station and terminal for SDLC.');
