import { Argument, Command, Option } from 'commander';
import { parseHex, toHex } from '../../../../src-shared/base/hex.ts';
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { Waiters } from '../../../../src-shared/base/waiters.ts';
import {
  LIMITS,
  type StationSettings,
  muxConfig,
  portConfig,
  stationSettings,
} from '../../../../src-shared/config/model.ts';
import { ALL_STATIONS_ADDRESS } from '../../../../src-shared/frame/record.ts';
import { parseFault } from '../../../../src-shared/tester/fault-text.ts';
import { ECHO } from '../../../../src-shared/tester/replies.ts';
import { readReplies } from '../../../console/read-replies.ts';
import { Station } from '../../../console/station/station.ts';
import { MAX_MESSAGE_BYTES } from '../../../mux/contract.ts';
import { startMux } from '../../../mux/start-mux.ts';
import { anyFile } from '../../../system/file-scope.ts';
import { collect, examples, integerBetween, stationAddress } from '../arguments.ts';
import { keptAlive } from '../kept-alive.ts';
import { lineLog } from '../line-log.ts';
import {
  LINE_OPTION,
  type LineFlags,
  PORT_NAME,
  WRITE_OPTION,
  lineSettingsOf,
  withLineSettings,
  withRecording,
} from '../line-options.ts';
import { type RingFlags, ringOptionsOf, withRingOptions } from '../ring-options.ts';
import { EXIT_BAD_INPUT, EXIT_FAILED, interruption, print, tell } from '../terminal.ts';

interface Flags extends LineFlags, RingFlags {
  line: string;
  address: number;
  hex?: boolean;
  echo?: boolean;
  replies?: string;
  fault?: string[];
  rej?: boolean;
  tws?: boolean;
  window: number;
  t1: number;
  n2: number;
  frameSize: number;
  modulo: '8' | '128';
  xid?: string;
}

const LONGEST_T1_MS = 3_600_000;
/** Short of this, a secondary would take a primary with the usual timers for one that has stopped. */
const SHORTEST_POLL_TIMEOUT_MS = 10_000;

function settingsOf(role: StationSettings['role'], flags: Flags): StationSettings {
  const modulo = flags.modulo === '8' ? 8 : 128;
  if (flags.window >= modulo) throw new UserError(`--window ${flags.window} needs --modulo 128; modulo 8 allows 7`);
  if (flags.address === 0 || flags.address === ALL_STATIONS_ADDRESS) {
    throw new UserError('--address is 01 to FE: 00 stands for no station, and FF for all of them');
  }
  return stationSettings(role, flags.address, {
    modulo,
    window: flags.window,
    maxInfoBytes: flags.frameSize,
    n2: flags.n2,
    t1Ms: flags.t1,
    pollTimeoutMs: Math.max(SHORTEST_POLL_TIMEOUT_MS, flags.t1 * (flags.n2 + 2)),
    rej: flags.rej ?? false,
    twoWaySimultaneous: flags.tws ?? false,
    noSlowPoll: true,
    xid: toHex(parseHex(flags.xid ?? '')),
  });
}

/** Several may be given, so an error says which. */
function aboutFault<Result>(text: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof UserError ? new UserError(`--fault '${text}': ${error.message}`) : error;
  }
}

async function station(role: StationSettings['role'], flags: Flags): Promise<void> {
  const terminal = { zlu: 1, port: PORT_NAME, name: role, station: settingsOf(role, flags) };
  const port = portConfig(PORT_NAME, { ...lineSettingsOf(flags), lines: [flags.line] });
  const { hex = false } = flags;
  const replies = flags.replies ? await readReplies(anyFile('.'), flags.replies) : flags.echo ? ECHO : undefined;
  const faults = (flags.fault ?? []).map((text) => aboutFault(text, () => ({ text, fault: parseFault(text) })));
  const changes = new Waiters();
  const options = { changes, input: process.stdin, print, tell, hex, replies, interrupted: interruption() };
  await withRecording(
    flags.write,
    async (sink) => {
      const config = muxConfig({ ports: [port], terminals: [terminal] });
      const mux = await startMux(config, { sink, log: lineLog(), onActivity: () => changes.wake() });
      try {
        for (const { text, fault } of faults) aboutFault(text, () => mux.portTools(PORT_NAME).injectFault(fault));
        const { undelivered, badLines } = await keptAlive(new Station(mux, terminal, options).run());
        if (badLines > 0) process.exitCode = EXIT_BAD_INPUT;
        else if (undelivered > 0) process.exitCode = EXIT_FAILED;
      } finally {
        await mux.close();
      }
    },
    ringOptionsOf(flags),
  );
}

const command = new Command('station')
  .description('Run one station: each line of stdin is a message, and each message received is a line of stdout.')
  .addArgument(new Argument('<role>', 'which end this is').choices(['primary', 'secondary']))
  .requiredOption(...LINE_OPTION)
  .requiredOption('--address <hex>', "the secondary's address", stationAddress)
  .option('--hex', 'messages are in hex, both ways')
  .option('--echo', 'send back each message received')
  .addOption(new Option('--replies <file>', 'answer messages by the rules in this file').conflicts('echo'))
  .option('--fault <fault>', 'inject a fault, such as "drop every=5"; may be repeated', collect)
  .option('--rej', 'send REJ when a frame is missed')
  .option('--tws', 'two-way simultaneous')
  .option('--window <n>', 'frames sent before an acknowledgment', integerBetween(...LIMITS.window), 7)
  .option('--t1 <ms>', 'how long a primary waits for an answer', integerBetween(1, LONGEST_T1_MS), 1000)
  .option('--n2 <n>', 'retries after the first try', integerBetween(0, 1000), 7)
  .option('--frame-size <n>', 'the longest information field received', integerBetween(1, MAX_MESSAGE_BYTES), 1024)
  .addOption(new Option('--modulo <n>', 'of the sequence numbers').choices(['8', '128']).default('8'))
  .option('--xid <hex>', "a secondary's answer to XID")
  .option(...WRITE_OPTION)
  .addHelpText(
    'after',
    examples(
      'zscope station secondary --line listen:5000 --address C1 --echo',
      'echo HELLO | zscope station primary --line tcp:127.0.0.1:5000 --address C1 -w hello.pcapng',
      'zscope station secondary --line listen:5000 --address C1 --fault "bad-fcs rate=0.1"',
    ),
  )
  .action(station);

export default withLineSettings(withRingOptions(command));
