// Runs the stations through seeded faults. docs/simulation.md says what is checked.
import { Command, Option } from 'commander';
import { openRecorder } from '../src-main/capture/recorder.ts';
import { examples, integerBetween } from '../src-main/hosts/cli/arguments.ts';
import { hexByte } from '../src-shared/base/hex.ts';
import { UserError } from '../src-shared/base/user-error.ts';
import { simulate } from '../test/simulation/simulate.ts';

const MOST_FAILURES = 20;
const PROGRESS_SEEDS = 10_000;

const describe = (seed, { assertion, message, atMs }) =>
  `seed ${seed}: ${assertion} at ${(atMs / 1000).toFixed(6)} s: ${message}`;

function count(tally, names) {
  for (const name of names) tally[name] = (tally[name] ?? 0) + 1;
}

function sweep({ seeds, from, bail }) {
  const tallies = { Faults: {}, Completions: {}, Statuses: {} };
  let failures = 0;
  let frames = 0;
  let ran = 0;
  while (ran < seeds && failures < (bail ? 1 : MOST_FAILURES)) {
    const seed = from + ran++;
    const run = simulate(seed);
    frames += run.frames;
    count(
      tallies.Faults,
      run.faults.map(({ kind }) => kind),
    );
    count(tallies.Completions, run.completions.filter(Boolean));
    count(
      tallies.Statuses,
      run.statuses.map(({ status }) => status),
    );
    if (run.violation) {
      failures++;
      console.log(describe(seed, run.violation));
    }
    if (ran % PROGRESS_SEEDS === 0) console.error(`${ran} seeds…`);
  }
  for (const [title, tally] of Object.entries(tallies)) {
    const entries = Object.entries(tally).sort(([, a], [, b]) => b - a);
    console.log(`${title}: ${entries.map((entry) => entry.join(' ')).join(', ') || 'none'}`);
  }
  const { user, system } = process.cpuUsage();
  console.log(`${ran} seeds, ${frames} frames, ${failures} failed, ${((user + system) / 1e6).toFixed(1)} s of CPU`);
  return failures === 0;
}

async function replay({ replay: seed, write, view }) {
  const { scenario, records, faults, statuses, violation } = simulate(seed, { view });
  console.log(JSON.stringify(scenario));
  const lines = [
    ...faults.map(({ timeUs, kind, frame, afterFrame }) => [
      timeUs,
      `fault ${kind}, ${frame ? `frame ${frame}` : `after frame ${afterFrame}`}`,
    ]),
    ...statuses.map(({ timeUs, role, address, status, down }) => [
      timeUs,
      `${role} ${hexByte(address)} ${status}${down ? ', down' : ''}`,
    ]),
  ];
  for (const [timeUs, text] of lines.sort(([a], [b]) => a - b)) {
    console.log(`${((timeUs - records[0].timeUs) / 1e6).toFixed(6).padStart(12)}  ${text}`);
  }
  console.log(violation ? describe(seed, violation) : `seed ${seed}: every assertion held`);
  if (write) {
    const recorder = await openRecorder(write);
    for (const record of records) recorder.write(record);
    await recorder.close();
  }
  return !violation;
}

const program = new Command('npm run simulate --')
  .description('Run the stations through seeded faults on a virtual clock.')
  .option('--seeds <n>', 'how many seeds to run', integerBetween(1), 1000)
  .option('--from <seed>', 'the first seed', integerBetween(0), 1)
  .option('--bail', 'stop at the first failure')
  .option('--replay <seed>', 'run one seed, and list its faults and statuses', integerBetween(0))
  .option('--write <file>', 'with --replay: write its frames to this pcapng')
  .addOption(new Option('--view <port>', 'whose frames to write').choices(['primary', 'monitor']).default('monitor'))
  .addHelpText(
    'after',
    examples('npm run simulate -- --seeds 100000', 'npm run simulate -- --replay 7 --write 7.pcapng'),
  )
  .parse();
const flags = program.opts();
if (flags.write && flags.replay === undefined) program.error('error: --write needs --replay <seed>');
try {
  process.exitCode = (flags.replay === undefined ? sweep(flags) : await replay(flags)) ? 0 : 1;
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  program.error(`error: ${error.message}`, { exitCode: 2 });
}
