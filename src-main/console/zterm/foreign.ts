// HP's commands for its wider subsystem. Old command files may hold them, so each is answered and none is an error.
import { optional, restOfLine } from '../arguments.ts';
import { command } from '../command.ts';

const NAMES = 'CL DN LG LP LQ LS LU MG MP MV MX ND NM OP PU PZ RZ S7'.split(' ');

export const FOREIGN_COMMANDS = NAMES.map((name) => {
  const summary = `${name} serves HP's wider ZCOM subsystem, not HDLC-NRM, and does nothing here`;
  return command({
    name,
    summary,
    unlisted: true,
    arguments: { arguments: optional(restOfLine('Ignored')) },
    run: (_values, context) => context.print(summary, 'warning'),
  });
});
