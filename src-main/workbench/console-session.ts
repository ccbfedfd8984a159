// A zterm or zmntr that belongs to the engine, so that it carries on while windows come and go.
import { PassThrough, Writable } from 'node:stream';
import type { ConsoleKind, ConsoleOutput } from '../../src-shared/api/consoles.ts';
import { printable } from '../../src-shared/base/text.ts';
import { UserError, messageOf } from '../../src-shared/base/user-error.ts';
import type { RunningConsole } from '../console/contract.ts';
import { startConsole } from '../console/start-console.ts';
import type { Mux } from '../mux/contract.ts';
import type { FileScope } from '../system/file-scope.ts';
import type { LiveLine } from './live-line.ts';
import { Scrollback } from './scrollback.ts';
import type { Caller } from './service.ts';

const MAX_UNREAD_KEY_BYTES = 1024 * 1024;

export class ConsoleSession {
  private readonly scrollback = new Scrollback();
  private running: { console: RunningConsole; input: PassThrough; mux: Mux } | undefined;
  private columns = 80;
  /** The scope of whoever typed last. Until a window asks, there is none, and no console. */
  private files: FileScope | undefined;

  constructor(
    private readonly kind: ConsoleKind,
    private readonly live: LiveLine,
  ) {
    // Left running, it would report the end of its mux as an error.
    live.on('stopping', () => this.close());
    live.on('replaced', () => this.files && this.restart(live.mux && `The line is now ${live.title}.`));
  }

  read(from: number, { host, gone }: Caller): Promise<ConsoleOutput> {
    if (!this.files) this.start(host.files);
    return this.scrollback.read(from, gone);
  }

  write(keys: string, { host }: Caller): void {
    if (!this.running) this.start(host.files);
    this.files = host.files;
    const input = this.running?.input;
    if (input && input.writableLength > MAX_UNREAD_KEY_BYTES) throw new UserError(`${this.kind} is not reading`);
    input?.write(keys);
  }

  resize(columns: number): void {
    this.columns = columns;
    this.running?.console.resize(columns);
  }

  close(): void {
    const { running } = this;
    this.running = undefined;
    running?.console.close();
  }

  private start(files: FileScope): void {
    this.files = files;
    const input = new PassThrough();
    const output = new Writable({
      decodeStrings: false,
      write: (text: string | Buffer, _encoding, done) => {
        // What a console prints as it is closed would land in its successor's output.
        if (this.running === undefined || this.running.input === input) this.scrollback.append(text.toString());
        done();
      },
    });
    try {
      const { kind, columns } = this;
      const scope: FileScope = { resolve: (name) => this.files!.resolve(name) };
      const options = { kind, input, output, interactive: true, columns, files: scope };
      const mux = this.live.runningMux();
      this.running = { console: startConsole(mux, options), input, mux };
      this.running.console.exited.then(
        (status) => this.ended(input, status === 0 ? undefined : `it ended with status ${status}`),
        (error) => this.ended(input, messageOf(error)),
      );
    } catch (error) {
      this.waitForKey(messageOf(error));
    }
  }

  /** After a failure it waits for a key, since starting again at once could fail for ever. */
  private ended(input: PassThrough, failure: string | undefined): void {
    // One that ends with its mux is restarted when the next mux is up.
    if (this.running?.input !== input || this.running.mux.closing.aborted) return;
    this.running = undefined;
    if (failure === undefined) this.restart('The window always has one.');
    else this.waitForKey(failure);
  }

  private restart(reason: string | undefined): void {
    this.close();
    if (reason) this.explain(`Starting a new ${this.kind}. ${reason}`);
    this.start(this.files!);
  }

  private waitForKey(problem: string): void {
    this.explain(`${this.kind}: ${problem}. Press Enter to start it again.`);
  }

  private explain(text: string): void {
    this.scrollback.append(`\x1b[0m\r\n[${printable(text)}]\r\n`);
  }
}
