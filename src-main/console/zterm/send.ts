import { parseHex } from '../../../src-shared/base/hex.ts';
import { counted } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { encodeEbcdic } from '../../../src-shared/decode/ebcdic.ts';
import { type Program, SEND_MODES } from '../../mux/contract.ts';
import type { FileScope } from '../../system/file-scope.ts';
import { integer, oneOf, optional, restOfLine, unquoted } from '../arguments.ts';
import { type Command, command } from '../command.ts';
import { readNamedFile } from '../read-file.ts';
import { terminalsIn, zluArgument } from '../terminals.ts';
import { HIGHEST_TAG, joinTags, showDelivery } from './delivery-lines.ts';
import { transmit } from './transmit.ts';

const LONGEST_MESSAGE_BYTES = 8000;
const FILLER = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';
/** More than the largest link window, so that the line never waits for the console. */
const DEFAULT_WINDOW = 128;

const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

/** `000001 0000 ABCD…`: its number from 1, the application's number and a filler, cut to the length. */
function testMessage(index: number, application: number, length: number): Uint8Array {
  const header = `${String(index + 1).padStart(6, '0')} ${String(application).padStart(4, '0')} `;
  return utf8(header.padEnd(length, FILLER).slice(0, length));
}

/** By the letter before the quotes, as in `X'C1C2'`. */
const DATA_FORMS: Record<string, (text: string, files: FileScope) => Uint8Array | Promise<Uint8Array>> = {
  X: parseHex,
  E: (text) => encodeEbcdic(text),
  F: (name, files) => readNamedFile(files, name, LONGEST_MESSAGE_BYTES),
};

async function parseData(text: string, files: FileScope): Promise<Uint8Array> {
  const form = /^.['"‘“]/.test(text) ? DATA_FORMS[text[0]!.toUpperCase()] : undefined;
  const inside = unquoted(form ? text.slice(1).trimEnd() : text);
  if (form && /^['"‘“]/.test(inside)) throw new UserError(`${text.slice(0, 2)} has no closing quote`);
  const data = form ? await form(inside, files) : utf8(inside);
  if (data.length > LONGEST_MESSAGE_BYTES) {
    throw new UserError(`the message has ${data.length} bytes, and the most is ${LONGEST_MESSAGE_BYTES}`);
  }
  return data;
}

const ZLU = zluArgument('The terminal to send on');
const TAG = optional(integer('Returned in the completion', 0, HIGHEST_TAG), 0);

function testCommand(program: Program): Command {
  return command({
    name: 'TX',
    summary: 'Send test messages',
    details: [
      'It waits until they are acknowledged, and stops at the first failure.',
      'Mode 2 shows each completion, 7 with its data. 8 sends one at a time.',
    ],
    example: 'tx 1 40 0 1',
    arguments: {
      zlu: ZLU,
      len: optional(integer('Bytes in each', 0, LONGEST_MESSAGE_BYTES), 40),
      mode: optional(oneOf('The send mode', SEND_MODES), 0),
      total: optional(integer('How many', 1, 1_000_000_000), 1),
      window: optional(integer('How many may be uncompleted', 1, 1000), DEFAULT_WINDOW),
      tag: TAG,
      application: optional(integer('A number written into each message', 0, 9999), 0),
    },
    async run({ zlu, len, mode, total, window, tag, application }, context) {
      terminalsIn(context.mux, { zlu1: zlu });
      const message = (index: number): Uint8Array => testMessage(index, application, len);
      const delivered = await transmit(program, context, {
        zlu,
        total,
        window: mode === 8 ? 1 : window,
        // The test shows its own completions. In the queue, a long run of them would leave no room for messages.
        options: { mode: 0, tag },
        message,
        async onDelivered(completion, index) {
          if (mode === 2) await showDelivery(context, completion);
          if (mode === 7) await showDelivery(context, { ...completion, data: message(index) });
        },
      });
      if (delivered === total) await context.note('TX test complete!!!');
      else if (total > 1) await context.print(`TX test stopped: ${delivered} of ${total} delivered`);
    },
  });
}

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
      mode: optional(oneOf('The send mode', SEND_MODES), 0),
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
  return [testCommand(program), textCommand(program)];
}
