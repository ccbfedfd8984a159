// npm run fuzz -- --inputs N [--target NAME] [--seed S]
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { collect, examples, integerBetween } from '../src-main/hosts/cli/arguments.ts';
import { fuzz } from '../test/fuzz/harness.ts';
import { TARGETS } from '../test/fuzz/targets.ts';

const FAILURES_FOLDER = 'test-results/fuzz';

const { inputs, target, seed, first } = new Command('npm run fuzz --')
  .description('Feed mutated input to every parser, and report whatever crashes or hangs.')
  .option('--inputs <n>', 'how many in all', integerBetween(1), 100_000)
  .addOption(
    new Option('--target <name>', `only this one, or these: ${Object.keys(TARGETS).join(', ')}`).argParser(collect),
  )
  .option('--seed <s>', 'the same seed gives the same inputs', integerBetween(0), 1)
  .option('--first <n>', "the number of each target's first input", integerBetween(0), 0)
  .addHelpText('after', examples('npm run fuzz -- --inputs 50000 --target vcd --seed 7'))
  .parse()
  .opts();

const names = target ?? Object.keys(TARGETS);
const unknown = names.find((name) => !Object.hasOwn(TARGETS, name));
if (unknown) {
  console.error(`There is no target ${unknown}. Add --help to see them.`);
  process.exit(2);
}

const shares = names.reduce((total, name) => total + TARGETS[name].share, 0);
let [total, failed] = [0, 0];
for (const name of names) {
  const count = Math.ceil((inputs * TARGETS[name].share) / shares);
  const before = process.cpuUsage();
  const { accepted, failures } = await fuzz(TARGETS[name], { seed, count, first });
  const seconds = (process.cpuUsage(before).user / 1e6).toFixed(1);
  console.log(
    `${name.padEnd(20)} ${count} inputs, ${accepted} accepted, ${failures.length} failed, ${seconds} s of CPU`,
  );
  total += count;
  failed += failures.length;

  // One example for each place that throws.
  const kinds = new Map(failures.toReversed().map((failure) => [failure.error?.stack?.split('\n')[1], failure]));
  for (const { index, input, error } of kinds.values()) {
    const path = join(FAILURES_FOLDER, `${name}-${seed}-${index}`);
    mkdirSync(FAILURES_FOLDER, { recursive: true });
    writeFileSync(path, input);
    console.log(
      `  ${String(error?.stack ?? error)
        .split('\n')
        .slice(0, 4)
        .join('\n  ')}`,
    );
    console.log(
      `  Saved as ${path}. Again: npm run fuzz -- --target ${name} --seed ${seed} --first ${index} --inputs 1`,
    );
  }
}
console.log(`${total} inputs, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
