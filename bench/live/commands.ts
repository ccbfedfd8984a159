// The built commands as child processes that share one home folder.
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 60_000;
/** Of each stream, only the end is kept. */
const KEPT_CHARACTERS = 1_000_000;

export async function until(what: string, holds: () => unknown, limitMs = PATIENCE_MS): Promise<void> {
  const endMs = performance.now() + limitMs;
  while (!(await holds())) {
    if (performance.now() > endMs) throw new Error(`waited ${limitMs / 1000} s in vain for ${what}`);
    await sleep(20);
  }
}

export class Running {
  readonly output = { stdout: '', stderr: '' };
  readonly status: Promise<number | null>;

  constructor(
    private readonly name: string,
    readonly child: ChildProcess,
  ) {
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream]!.setEncoding('utf8').on('data', (text: string) => {
        this.output[stream] += text;
        if (this.output[stream].length > 2 * KEPT_CHARACTERS) {
          this.output[stream] = this.output[stream].slice(-KEPT_CHARACTERS);
        }
      });
    }
    this.status = once(child, 'close').then(([status]) => status as number | null);
  }

  async shows(pattern: RegExp): Promise<RegExpMatchArray> {
    let hasEnded = false;
    void this.status.then(() => (hasEnded = true));
    await until(`${this.name} to print ${pattern}`, () => pattern.test(this.output.stdout) || hasEnded);
    return this.output.stdout.match(pattern) ?? this.fail(`ended without printing ${pattern}`);
  }

  /** Returns what it printed, once it has ended with status 0. */
  async succeeds(): Promise<string> {
    const status = await this.status;
    return status === 0 ? this.output.stdout : this.fail(`ended with status ${status}`);
  }

  /** As Ctrl-C does. */
  interrupt(): Promise<string> {
    this.child.kill('SIGINT');
    return this.succeeds();
  }

  private fail(problem: string): never {
    throw new Error(`${this.name} ${problem}:\n${this.output.stdout.slice(-2000)}${this.output.stderr}`);
  }
}

export class Commands {
  private readonly children = new Set<ChildProcess>();

  constructor(readonly home: string) {}

  start(name: string, args: string[], execArgv: string[] = []): Running {
    return this.startScript(name, join(import.meta.dirname, '../../bin', `${name}.js`), args, execArgv);
  }

  startScript(name: string, path: string, args: string[] = [], execArgv: string[] = []): Running {
    const child = fork(path, args, { execArgv, silent: true, env: { ...process.env, ZSCOPE_HOME: this.home } });
    this.children.add(child.on('exit', () => this.children.delete(child)));
    return new Running(name, child);
  }

  /** Pipes the lines into zterm or zmntr. */
  type(name: 'zterm' | 'zmntr', ...lines: string[]): Running {
    const running = this.start(name, []);
    running.child.stdin!.end(`${lines.join('\n')}\n`);
    return running;
  }

  async killAll(): Promise<void> {
    await Promise.all([...this.children].map((child) => child.kill('SIGKILL') && once(child, 'exit')));
  }
}
