// Sending what the user types.
import { counted } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { describeStatus } from '../../../src-shared/status/codes.ts';
import { type Program, SEND_MODES } from '../../mux/contract.ts';
import { integer, oneOf, optional, restOfLine } from '../arguments.ts';
import { type Command, type CommandContext, command } from '../command.ts';
import { terminalsIn, zluArgument } from '../terminals.ts';
import { HIGHEST_TAG, joinTags } from './delivery-lines.ts';
import { parseData } from './message-data.ts';
import { transmit } from './transmit.ts';

export const ZLU = zluArgument('The terminal to send on');
export const MODE = optional(oneOf('The send mode', SEND_MODES), 0);
export const TAG = optional(integer('Returned in the completion', 0, HIGHEST_TAG), 0);

const SEND_ARGUMENTS = {
  zlu: ZLU,
  mode: MODE,
  tag1: TAG,
  tag2: TAG,
  data: optional(restOfLine('Left out, it is asked for')),
};

/** The type of the control write that sets a loop primary's TEST data. */
const SET_TEST_DATA = 1;

async function dataFor(
  zlu: number,
  typed: string | undefined,
  context: CommandContext,
): Promise<Uint8Array | undefined> {
  // Asked first, so that a script's data line is never run as a command after a wrong ZLU.
  const text = typed ?? (await context.ask('Data> '));
  if (text === undefined) return void (await context.undelivered(`ZLU ${zlu}: no data was given, so nothing was sent`));
  terminalsIn(context.mux, { zlu1: zlu });
  return parseData(text, context.files);
}

/** HP's form is the type, a length and the data. Anything else is taken for the data alone. */
function testDataOf(write: Uint8Array): Uint8Array {
  if (write[0] !== SET_TEST_DATA) return write;
  if (write[1] !== write.length - 2) throw new UserError('the second byte must be the length of the data after it');
  return write.subarray(2);
}

export function sendCommands(program: Program): Command[] {
  return [
    command({
      name: 'SE',
      summary: 'Send a message of your own',
      details: [
        "Data is text, hex X'C1 C2', EBCDIC E'text' or a file F'name'.",
        'Quote text that starts with a digit.',
        'Mode 1 queues a failure for RX, 2 any completion; 5 and 7 add data.',
      ],
      example: 'se 1 "Hello"',
      arguments: SEND_ARGUMENTS,
      async run({ zlu, mode, tag1, tag2, data: typed }, context) {
        const data = await dataFor(zlu, typed, context);
        if (!data) return;
        const options = { mode, tag: joinTags(tag1, tag2) };
        const delivered = await transmit(program, context, { zlu, total: 1, window: 1, options, message: () => data });
        if (delivered) await context.note(`ZLU ${zlu}: ${counted(data.length, 'byte')} delivered`);
      },
    }),
    command({
      name: 'CW',
      summary: "Control write: set a loop primary's TEST data",
      details: [
        "Data is up to 6 bytes in any of SE's forms, or HP's type 1, length and data: cw 1 X'01 02 4F4B'.",
        'It completes at once and the result is shown, whatever the mode and tags.',
      ],
      arguments: SEND_ARGUMENTS,
      async run({ zlu, data: typed }, context) {
        const data = await dataFor(zlu, typed, context);
        if (!data) return;
        const status = context.mux.setLoopTestData(zlu, testDataOf(data));
        if (status === 'IO_OK') return context.note(`ZLU ${zlu}: TEST data set`);
        await context.undelivered(`ZLU ${zlu}: ${describeStatus(status)}. Only a loop primary takes it, up to 6 bytes`);
      },
    }),
  ];
}
