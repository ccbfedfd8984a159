// Every parser of ours. Text is only parsed here: no LINE is opened, no file included and no command run.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseLine } from '../../src-main/adapters/line-spec.ts';
import { parseFrameRanges } from '../../src-main/capture/exporters/selection.ts';
import { parseCommentTable } from '../../src-main/capture/pcapng/comment-table.ts';
import { parseArguments, splitFirstWord } from '../../src-main/console/arguments.ts';
import { complete, findCommand } from '../../src-main/console/help.ts';
import { openZmntr } from '../../src-main/console/zmntr/zmntr.ts';
import { openZterm } from '../../src-main/console/zterm/zterm.ts';
import { BitDeframer } from '../../src-main/line/bit-deframer.ts';
import { FRAMINGS } from '../../src-main/line/framings/index.ts';
import { startMux } from '../../src-main/mux/start-mux.ts';
import { parseHex } from '../../src-shared/base/hex.ts';
import { decodeTextFile } from '../../src-shared/base/text-encoding.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { muxConfig } from '../../src-shared/config/model.ts';
import { parseAnsw } from '../../src-shared/config/parse.ts';
import { isAnsw } from '../../src-shared/config/recognise.ts';
import { formatTmem, parseTmem } from '../../src-shared/config/tmem.ts';
import { PROFILES } from '../../src-shared/decode/analyzed-frame.ts';
import { frameDetail } from '../../src-shared/decode/detail.ts';
import { frameFields } from '../../src-shared/decode/fields.ts';
import { compileFilter } from '../../src-shared/decode/filter/compile.ts';
import { parseFault } from '../../src-shared/tester/fault-text.ts';
import { parseFrameText } from '../../src-shared/tester/frame-text.ts';
import { loneFrame } from '../../src-shared/tester/lone-frame.ts';
import { parseReplies, repliesTo } from '../../src-shared/tester/replies.ts';
import { FOUR, frameBits, nrzi } from '../import/frames.ts';
import { packed } from '../line/support.ts';
import { VirtualClock } from '../support/virtual-clock.ts';
import { IMPORT_TARGETS, analyzed } from './import-targets.ts';

const EXAMPLES = join(import.meta.dirname, '../../examples');
const examples = (extension) =>
  readdirSync(EXAMPLES).flatMap((name) => (name.endsWith(extension) ? readFileSync(join(EXAMPLES, name), 'utf8') : []));

const FRAMES = [
  'c1102d00000000016b8000110101050000000001',
  'c1642f00020100016b800031010303b19030800001858500000200000000001850185002000003e3e2d600',
  'c1302c0001020001879000080c0000f5c3',
  'c1a82e0002010001038020f5c31140401d60c8c5d3d3d6132902c06041f23cc1504028410012405008ad',
  'c1bc2e00010200010380207d40c91140c7c8c9',
  'c1102e0002010001038020f3000501ff02',
  'c1101c000001000200010005038000c8c9',
  'c1bf020001700017',
  'c1bf141a017000170000000109000000000000070000000000000000',
  'c1bf3229056123450000000b4100000000000000010b10000209000000000700' + '0e08f4d5c5e34bc3d7f1',
  'ffbf8280000a0501800601800702000781f00401000300',
  'c197102208',
  'c1d703',
  '108301',
  '1083810000000000000000ff',
  '0f83bd0102',
].map(parseHex);
const DIALOGUE = [
  'c193',
  'c173',
  'c100aa',
  'c112bb',
  'c151',
  'c111',
  'c130cc',
  'c135',
  'c159',
  'c211',
  'c197102208',
  'c1cf',
  'c173',
  'c10001dd',
  'c10103',
  'c153',
  'c11f',
];
const SHOWN = FRAMES.map((bytes) => loneFrame({ bytes, fcs: 'good' }, 'command'));

const text = (seeds, parse, share = 2) => ({ seeds, share, run: (bytes) => parse(decodeTextFile(bytes)) });

function framing({ encode, createDeframer }) {
  return {
    share: 2,
    seeds: () => [
      Buffer.concat(
        [...FOUR.map(parseHex), FRAMES[3], Uint8Array.of(0xff, 0x7d, 0x7e)].map((bytes) => encode({ bytes })),
      ),
    ],
    run(bytes, random) {
      const deframer = createDeframer(() => undefined);
      const cut = random.integer(0, bytes.length);
      deframer.push(bytes.subarray(0, cut));
      if (random.chance(0.1)) deframer.interrupt();
      deframer.push(bytes.subarray(cut));
    },
  };
}

function consoleCommands(open) {
  let commands;
  async function seeds() {
    const mux = await startMux(muxConfig({ ports: [], terminals: [] }), { clock: new VirtualClock() });
    ({ commands } = open(mux));
    await mux.close();
    return commands.map(({ name, example }) => example ?? name);
  }
  return text(seeds, (line) => {
    complete(commands, line);
    const [name, rest] = splitFirstWord(line.trim());
    parseArguments(findCommand(commands, name).arguments, rest);
  });
}

/** Each frame is a byte that gives its length and marks, and then its bytes. */
function recordsOf(bytes) {
  const records = [];
  for (let at = 0, timeUs = 0; at < bytes.length && records.length < 500; at += 1 + (bytes[at] & 7)) {
    const marks = bytes[at] >> 3;
    records.push({
      kind: 'frame',
      timeUs: (timeUs += [1000, 0, 40e6, -5000][marks & 3]),
      port: marks === 31 ? '1' : '0',
      bytes: bytes.subarray(at + 1, at + 1 + (bytes[at] & 7)),
      fcs: marks & 4 ? 'bad' : 'good',
      direction: [undefined, 'command', 'response'][marks >> 3],
    });
  }
  return records;
}

export const TARGETS = {
  ...IMPORT_TARGETS,
  ...Object.fromEntries(Object.entries(FRAMINGS).map(([name, each]) => [`framing-${name}`, framing(each)])),
  'bit-deframer': {
    share: 2,
    seeds: () => [String, nrzi].map((code) => packed(code(FOUR.map((hex) => frameBits(hex)).join(''))).levels),
    run(bytes, random) {
      const deframer = new BitDeframer(random.pick(['nrz', 'nrzi']), () => undefined);
      const cut = random.integer(0, 8 * bytes.length);
      deframer.push(bytes, 0, cut);
      deframer.push(bytes, cut);
    },
  },
  decoders: {
    share: 8,
    seeds: () => FRAMES,
    run(bytes, random) {
      const lone = loneFrame({ bytes, fcs: 'good' }, random.pick(['command', 'response']), random.pick([8, 8, 8, 128]));
      const frame = { ...lone, profile: random.chance(0.6) ? 'sna' : random.pick(PROFILES) };
      frameFields(frame);
      frameDetail(frame);
    },
  },
  analyzer: {
    share: 1.5,
    seeds: () =>
      [() => 0, (i) => (i % 2 ? 0x80 : 0x40)].map((marks) =>
        Buffer.concat(DIALOGUE.map((hex, i) => Buffer.of(marks(i) + hex.length / 2, ...parseHex(hex)))),
      ),
    run(bytes) {
      const { analyzer, frames } = analyzed(recordsOf(bytes));
      frames.forEach(frameFields);
      JSON.stringify([analyzer.findings(), analyzer.statistics()]);
    },
  },
  filter: text(
    () => [
      'address == 0xc1 && type == "I"',
      'type in {SNRM UA} or (not idle and length > 10)',
      'info contains c1:c2 || text contains "LOGON"',
      'finding == "bad-fcs" and !(sna.sense || xid.idblk >= 0x17) && time < 1.5',
    ],
    (filter) => SHOWN.slice(0, 4).forEach(compileFilter(filter)),
    4,
  ),
  line: text(
    () => [
      'emulated:a',
      'serial:/dev/ttyUSB0?baud=9600&echo=true',
      'tcp:127.0.0.1:37520?framing=ibm3705',
      'listen:[::1]:1994?framing=stun&dir=command',
      'synclink:/dev/ttySLG0',
    ],
    parseLine,
  ),
  answ: text(
    () => examples('.answ'),
    (source) => {
      isAnsw(source);
      if (!parseAnsw({ file: 'x.answ', text: source }).config) throw new UserError('refused');
    },
    1,
  ),
  tmem: text(
    () =>
      examples('.answ')
        .flatMap((source) => parseAnsw({ file: 'x.answ', text: source }).config ?? [])
        .map(formatTmem),
    (source) => parseTmem(source, 'x.tmem'),
    1,
  ),
  zterm: consoleCommands(openZterm),
  zmntr: consoleCommands(openZmntr),
  replies: text(
    () => examples('.replies'),
    (source) => repliesTo(FRAMES[0], parseReplies(source, 'x.replies')),
    1,
  ),
  'frame-text': text(
    () => ['C1 93', 'SNRM C1 P', "I C1 ns=1 nr=2 P E'HELLO' \"text\" X'C1 C2'", 'C1 10 abort'],
    (line) => parseFrameText(line),
  ),
  fault: text(() => ['drop every=3 if type == "I"', 'delay ms=200 rate=5% seed=7', 'drop once received'], parseFault),
  'frame-ranges': text(() => ['1-20,35,100-'], parseFrameRanges, 0.5),
  'comment-table': text(() => ['[[1,"first"],[20,""]]'], parseCommentTable, 0.5),
  hex: text(() => ['C1 93', '0xc1,0x93', 'c1:93-277a'], parseHex, 0.5),
};
