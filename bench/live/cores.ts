// Which cores a process's main thread may run on, through taskset of util-linux.
import { execFileSync } from 'node:child_process';

export function coresOf(pid: number): number[] {
  const hexMask = execFileSync('taskset', ['--pid', String(pid)], { encoding: 'utf8' }).match(/(\w+)\s*$/)![1]!;
  const lowestFirst = [...BigInt(`0x${hexMask}`).toString(2)].reverse();
  return lowestFirst.flatMap((bit, core) => (bit === '1' ? [core] : []));
}

export function confine(pid: number, cores: readonly number[]): void {
  execFileSync('taskset', ['--pid', '--cpu-list', cores.join(), String(pid)]);
}
