// Where commands come from when nobody types them: a pipe or a command file.
import type { Readable } from 'node:stream';
import { Waiters } from '../../src-shared/base/waiters.ts';

/** Room for the longest message, written as spaced hex. */
export const LONGEST_LINE = 32_768;

export interface LineSource {
  /** Whether the screen already shows the line that `read` returns. */
  readonly echoes: boolean;
  /** Where the last line came from, for error messages. */
  readonly place?: string;
  /** Undefined at the end, or once the signal aborts. A line over the limit may be cut, but stays over it. */
  read(prompt: string, signal: AbortSignal): Promise<string | undefined>;
}

const LINE_END = /\r\n|\n|\r/;

export class ScriptLines implements LineSource {
  readonly echoes = false;
  private readonly lines: string[];
  private linesRead = 0;

  constructor(
    private readonly name: string,
    text: string,
  ) {
    this.lines = text.split(LINE_END);
    if (this.lines.at(-1) === '') this.lines.pop();
  }

  get place(): string {
    return `"${this.name}"(${this.linesRead})`;
  }

  read(_prompt: string, signal: AbortSignal): Promise<string | undefined> {
    const isOver = signal.aborted || this.linesRead === this.lines.length;
    return Promise.resolve(isOver ? undefined : this.lines[this.linesRead++]);
  }
}

/** Takes from the pipe only when it has run out of lines, so a long script waits in its writer. */
export class PipedLines implements LineSource {
  readonly echoes = false;
  private lines: string[] = [];
  private unfinished = '';
  private endedInReturn = false;
  private readonly readers = new Waiters();

  constructor(private readonly input: Readable) {
    input.setEncoding('utf8');
    for (const event of ['readable', 'end', 'close', 'error']) input.on(event, () => this.readers.wake());
  }

  async read(_prompt: string, signal: AbortSignal): Promise<string | undefined> {
    while (!signal.aborted) {
      if (this.lines.length > 0) return this.lines.pop();
      const text = this.input.read() as string | null;
      if (text !== null) this.take(text);
      else if (this.input.readable) await this.readers.wait(signal);
      else if (this.unfinished !== '') this.take('\n');
      else break;
    }
    return undefined;
  }

  private take(text: string): void {
    const fresh = this.endedInReturn ? text.replace(/^\n/, '') : text;
    this.endedInReturn = text.endsWith('\r');
    this.lines = (this.unfinished + fresh).split(LINE_END);
    this.unfinished = this.lines.pop()!.slice(0, LONGEST_LINE + 1);
    this.lines.reverse();
  }
}
