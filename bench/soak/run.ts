// `npm run soak [-- --minutes N]` loads eight faulty ports for a long time, and exits with 1 if anything is amiss.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { attach } from 'zscope';
import { examples, integerBetween } from '../../src-main/hosts/cli/arguments.ts';
import { launchChromium } from '../../test/support/chromium.ts';
import { withEngine } from '../live/engine.ts';
import { ANSW } from './line.ts';
import { Soak } from './soak.ts';

const MOST_PROBLEMS_SHOWN = 20;

const { minutes } = new Command('npm run soak --')
  .option('--minutes <n>', 'how long to run', integerBetween(1, 600), 10)
  .addHelpText('after', examples('npm run soak -- --minutes 1'))
  .parse()
  .opts<{ minutes: number }>();

const folder = mkdtempSync(join(tmpdir(), 'zscope-soak-'));
const browser = await launchChromium();
try {
  const problems = await withEngine(folder, ANSW, async (engine) => {
    process.env.ZSCOPE_HOME = engine.commands.home;
    const mux = await attach();
    const soak = new Soak(engine, mux, browser);
    await soak.run(minutes * 60_000).finally(() => mux.close());
    return soak.problems;
  });
  for (const problem of problems.slice(0, MOST_PROBLEMS_SHOWN)) console.log(`Failed: ${problem}`);
  if (problems.length > MOST_PROBLEMS_SHOWN) console.log(`And ${problems.length - MOST_PROBLEMS_SHOWN} more`);
  if (problems.length > 0) process.exitCode = 1;
  else console.log('Passed');
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
