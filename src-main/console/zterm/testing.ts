// zscope's own commands, for putting the far end to the test.
import { counted, formatDuration } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { displayBytes } from '../../../src-shared/decode/field.ts';
import { FAULT_KINDS } from '../../../src-shared/frame/faults.ts';
import { type Direction, type LineFrame, isIntact, opposite } from '../../../src-shared/frame/record.ts';
import { formatFault, parseFault } from '../../../src-shared/tester/fault-text.ts';
import { answerWaitMs, parseFrameText } from '../../../src-shared/tester/frame-text.ts';
import { describeFrame, loneFrame } from '../../../src-shared/tester/lone-frame.ts';
import { ECHO } from '../../../src-shared/tester/replies.ts';
import { integer, optional, restOfLine, unquoted } from '../arguments.ts';
import { type CommandContext, command } from '../command.ts';
import { faultLine } from '../fault-lines.ts';
import { PORT, nameOfPort } from '../ports.ts';
import { readReplies } from '../read-replies.ts';
import { ZLU_RANGE, nameZlus, terminalsIn } from '../terminals.ts';

const BYTES_SHOWN = 16;

async function listFaults(context: CommandContext, name?: string): Promise<void> {
  const ports = context.mux.snapshot().ports.filter(({ config }) => config.name === (name ?? config.name));
  const lines = ports.flatMap(({ config, faults }) =>
    faults.map((fault) => `Port ${config.name}: ${faultLine(fault)}`),
  );
  for (const line of lines.length > 0 ? lines : ['No fault is in force']) await context.print(line);
}

function optionalPort({ card, port }: { card?: number; port?: number }): string | undefined {
  if (card === undefined && port === undefined) return undefined;
  if (card === undefined || port === undefined) throw new UserError('a port is named by card and port, as in 0:1');
  return nameOfPort({ card, port });
}

const ANY_PORT = { card: optional(PORT.card), port: optional(PORT.port) };

const INJECT = command({
  name: 'FI',
  summary: 'Inject a fault on a port, or list the faults in force',
  details: [
    'Faults: drop, bad-fcs, bit-errors [bits=N | ber=P], abort, duplicate,',
    '  delay ms=N, pull [ms=N]. A pull without ms lasts until FC.',
    'When: once (the default), every=N, rate=P [seed=N], count=N, if FILTER.',
    'drop and pull take the word received, for frames that arrive.',
  ],
  example: 'fi 0:0 bad-fcs every=5 if type == "I"',
  arguments: { ...ANY_PORT, fault: optional({ ...restOfLine('Left out, they are listed'), choices: FAULT_KINDS }) },
  async run({ fault: text, ...place }, context) {
    const name = optionalPort(place);
    const tools = name === undefined ? undefined : context.mux.portTools(name);
    if (text === undefined) return listFaults(context, name);
    if (!tools) throw new UserError('a fault needs its port in front, as in FI 0:0 drop');
    const fault = parseFault(text);
    await context.note(`Port ${name}: fault ${tools.injectFault(fault)} is ${formatFault(fault)}`);
  },
});

const CLEAR = command({
  name: 'FC',
  summary: 'Clear injected faults, and put back a pulled cable',
  details: ['Without a port, it clears every port.'],
  example: 'fc 0:0',
  arguments: { ...ANY_PORT, fault: optional(integer('Its number; left out, all of them', 1, 1_000_000_000)) },
  async run({ fault, ...place }, context) {
    const name = optionalPort(place);
    if (name === undefined && fault !== undefined) throw new UserError("a fault's number needs its port in front");
    const { mux } = context;
    const faulty = mux.snapshot().ports.flatMap(({ config, faults }) => (faults.length > 0 ? config.name : []));
    const count = (name ? [name] : faulty).reduce((sum, port) => sum + mux.portTools(port).clearFaults(fault), 0);
    await context.note(`${counted(count, 'fault')} cleared`);
  },
});

const SEND_FRAME = command({
  name: 'FR',
  summary: 'Send any frame, and show what arrives next',
  details: [
    "By name: SNRM C1 P, or I C1 ns=3 nr=0 E'HELLO'. In hex: C1 93.",
    'Add bad-fcs, fcs=HHHH or abort to damage it. It need not be legal.',
    "The port's terminals do not know of it: disable them to have the line to yourself.",
  ],
  example: 'fr 0:0 TEST 41 P "ping"',
  arguments: { ...PORT, frame: restOfLine('The frame') },
  async run({ frame: text, ...place }, context) {
    const { mux, signal } = context;
    const name = nameOfPort(place);
    const tools = mux.portTools(name);
    const frame = parseFrameText(text, (address) => tools.moduloOf(address));
    const listenMs = answerWaitMs(mux.config, name);
    const { sent, heard } = await tools.sendFrame(frame, { listenMs, signal });
    function describe(seen: LineFrame, direction: Direction): string {
      const { bytes } = seen;
      const words = describeFrame(loneFrame(seen, direction, frame.modulo ?? tools.moduloOf(bytes[0])));
      return `[${displayBytes(bytes, BYTES_SHOWN)}] ${words}`;
    }
    for (const seen of sent) await context.print(`Sent     ${describe(seen, tools.sends)}`);
    for (const seen of heard)
      await context.print(`Received ${describe(seen, opposite(tools.sends))}`, isIntact(seen) ? undefined : 'warning');
    if (heard.length === 0 && !signal.aborted) await context.print(`Nothing received in ${formatDuration(listenMs)}`);
  },
});

const REPLY = command({
  name: 'AR',
  summary: 'Make terminals answer messages automatically',
  details: ['It lasts until AR OFF, even after zterm exits. The receiver still gets each message.'],
  example: 'ar 11 echo',
  arguments: { ...ZLU_RANGE, replies: { ...restOfLine('ECHO, OFF or a file of rules'), choices: ['echo', 'off'] } },
  async run({ replies: text, ...range }, context) {
    const terminals = terminalsIn(context.mux, range).filter(({ config }) => !config.station.broadcast);
    if (terminals.length === 0) throw new UserError('a broadcast terminal cannot reply');
    const word = text.toLowerCase();
    const replies =
      word === 'off' ? undefined : word === 'echo' ? ECHO : await readReplies(context.files, unquoted(text));
    for (const { config } of terminals) context.mux.setReplies(config.zlu, replies);
    await context.note(`${nameZlus(terminals)}: automatic replies ${replies ? `by ${replies.name}` : 'off'}`);
  },
});

export const TESTING_COMMANDS = [SEND_FRAME, INJECT, CLEAR, REPLY];
