// `npm run bench [-- NAME…]` measures the files in rows/, each beside its peer, and prints a Markdown table.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { basename, join } from 'node:path';
import type { Figure, Row } from './row.ts';

function verdictOf({ value, must, aim, better }: Figure): string {
  const meets = (target: number): boolean => (better === 'higher' ? value >= target : value <= target);
  if (must === undefined && aim === undefined) return '';
  if (must !== undefined && !meets(must)) return '**short**';
  if (aim !== undefined && meets(aim)) return 'aim met';
  return must === undefined ? 'aim missed' : 'met';
}

function lineOf(figure: Figure): string {
  const { work, ours, peer = '', value, must, aim, unit } = figure;
  const shown = (number?: number): string => (number === undefined ? '' : `${Number(number.toPrecision(3))}${unit}`);
  return `| ${[work, ours, peer, shown(value), shown(must), shown(aim), verdictOf(figure)].join(' | ')} |`;
}

const all = readdirSync(join(import.meta.dirname, 'rows')).map((file) => basename(file, '.ts'));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = chosen.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no benchmark ${unknown}. Choose from ${all.join(', ')}.`);
  process.exit(2);
}

const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`${cpus().length} cores of ${cpus()[0]?.model}, ${memory}, Node ${process.versions.node}\n`);
console.log('| Work | zscope | Peer | Result | Must reach | Aim | |\n| --- | --- | --- | --- | --- | --- | --- |');
const folder = mkdtempSync(join(tmpdir(), 'zscope-bench-'));
try {
  for (const name of chosen) {
    const { default: measure } = (await import(`./rows/${name}.ts`)) as { default: Row };
    for (const figure of await measure(folder)) {
      console.log(lineOf(figure));
      if (verdictOf(figure) === '**short**') process.exitCode = 1;
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
