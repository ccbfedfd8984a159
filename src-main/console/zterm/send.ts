// Sending what the user types.
import { counted } from '../../../src-shared/base/text.ts';
import { type Program, SEND_MODES } from '../../mux/contract.ts';
import { integer, oneOf, optional, restOfLine } from '../arguments.ts';
import { type Command, command } from '../command.ts';
import { terminalsIn, zluArgument } from '../terminals.ts';
import { HIGHEST_TAG, joinTags } from './delivery-lines.ts';
import { parseData } from './message-data.ts';
import { transmit } from './transmit.ts';

export const ZLU = zluArgument('The terminal to send on');
export const MODE = optional(oneOf('The send mode', SEND_MODES), 0);
export const TAG = optional(integer('Returned in the completion', 0, HIGHEST_TAG), 0);

function textCommand(program: Program): Command {
  return command({
    name: 'SE',
    summary: 'Send a message of your own',
    details: [
      "Data is text, hex X'C1 C2', EBCDIC E'text' or a file F'name'.",
      'Quote text that starts with a digit.',
      'Mode 1 queues a failure for RX, 2 any completion; 5 and 7 add data.',
    ],
    example: 'se 1 "Hello"',
    arguments: {
      zlu: ZLU,
      mode: MODE,
      tag1: TAG,
      tag2: TAG,
      data: optional(restOfLine('Left out, it is asked for')),
    },
    async run({ zlu, mode, tag1, tag2, data: typed }, context) {
      // Asked first, so that a script's data line is never run as a command after a wrong ZLU.
      const text = typed ?? (await context.ask('Data> '));
      if (text === undefined) return context.undelivered(`ZLU ${zlu}: no data was given, so nothing was sent`);
      terminalsIn(context.mux, { zlu1: zlu });
      const data = await parseData(text, context.files);
      const options = { mode, tag: joinTags(tag1, tag2) };
      const delivered = await transmit(program, context, { zlu, total: 1, window: 1, options, message: () => data });
      if (delivered) await context.note(`ZLU ${zlu}: ${counted(data.length, 'byte')} delivered`);
    },
  });
}

export function sendCommands(program: Program): Command[] {
  return [textCommand(program)];
}
