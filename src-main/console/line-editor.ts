// A person's keystrokes to lines, by Node's readline.
import { type Interface, createInterface } from 'node:readline';
import { PassThrough, type Readable, type Writable } from 'node:stream';
import { counted } from '../../src-shared/base/text.ts';
import { Waiters } from '../../src-shared/base/waiters.ts';
import { LONGEST_LINE, type LineSource } from './line-source.ts';
import type { Screen } from './screen.ts';

const CTRL_C = '\x03';
const HISTORY_LINES = 500;
const MOST_HELD_KEYS = 1024 * 1024;
/** Up to a line's end, in pieces small enough to stop soon when the reader falls behind. */
const NEXT_KEYS = /^[^\r\n]{0,256}(?:\r\n?|\n)?/u;
/** Enter, Backspace, Ctrl-U and Ctrl-C: all that a line over the limit still takes. */
const SHORTENING_KEYS = `\r\n\b\x7f\x15${CTRL_C}`;

export interface LineEditorOptions {
  input: Readable;
  screen: Screen;
  columns: number;
  complete: (line: string) => [completions: string[], word: string];
  /** Ctrl-C. Returns whether there was a command to end. */
  interrupt: () => boolean;
}

/** Keys typed or pasted while a command runs are held until the next prompt, so they never mix with its output. */
export class LineEditor implements LineSource {
  readonly echoes = true;
  private readonly screen: Screen;
  private readonly interrupt: () => boolean;
  private readonly keys = new PassThrough();
  private readonly display: Writable & { columns: number };
  private readonly readline: Interface;
  private held = '';
  private dropped = 0;
  private entered: string | undefined;
  private reading = false;
  private inputEnded = false;
  private closed = false;
  private readonly readers = new Waiters();

  constructor({ input, screen, columns, complete, interrupt }: LineEditorOptions) {
    this.screen = screen;
    this.interrupt = interrupt;
    this.display = Object.assign(screen.rawStream(), { columns });
    this.readline = createInterface({
      input: this.keys,
      output: this.display,
      terminal: true,
      completer: complete,
      historySize: HISTORY_LINES,
      removeHistoryDuplicates: true,
      crlfDelay: Infinity,
    })
      .on('line', (line) => (this.entered = line))
      .on('close', () => (this.closed = true))
      .on('SIGINT', () => this.abandonLine())
      // Without a listener, Ctrl-Z would suspend the process that runs the mux.
      .on('SIGTSTP', () => undefined);

    input.setEncoding('utf8').on('data', (keys: string) => this.hold(keys));
    for (const event of ['end', 'close', 'error']) {
      input.on(event, () => {
        this.inputEnded = true;
        this.readers.wake();
      });
    }
  }

  async read(prompt: string, signal: AbortSignal): Promise<string | undefined> {
    if (this.closed) return undefined;
    if (this.dropped > 0) this.screen.line(`${counted(this.dropped, 'key')} typed ahead did not fit`, 'warning');
    this.dropped = 0;
    this.entered = undefined;
    this.readline.setPrompt(this.screen.paint(prompt, 'prompt'));
    this.readline.prompt();
    this.reading = true;
    while (this.entered === undefined && !this.closed && !signal.aborted) {
      if (this.held !== '') await this.feed(signal);
      else if (this.inputEnded) break;
      else await this.readers.wait(signal);
    }
    this.reading = false;
    if (this.entered === undefined) this.leaveLine('');
    // A Ctrl-C close behind Enter is meant for the command that is about to start.
    else setImmediate(() => this.interruptIfAsked());
    return this.entered;
  }

  resize(columns: number): void {
    this.display.columns = columns;
    if (this.reading) this.display.emit('resize');
  }

  close(): void {
    this.readline.close();
  }

  private hold(keys: string): void {
    this.held += keys;
    if (keys.includes(CTRL_C)) this.interruptIfAsked();
    this.dropped += Math.max(0, this.held.length - MOST_HELD_KEYS);
    this.held = this.held.slice(0, MOST_HELD_KEYS);
    this.readers.wake();
  }

  /** As in a shell, Ctrl-C also drops what was typed ahead of it. */
  private interruptIfAsked(): void {
    const position = this.held.lastIndexOf(CTRL_C);
    if (position >= 0 && this.interrupt()) this.held = this.held.slice(position + 1);
  }

  private async feed(signal: AbortSignal): Promise<void> {
    const keys = NEXT_KEYS.exec(this.held)![0];
    this.held = this.held.slice(keys.length);
    const isFull = this.readline.line.length > LONGEST_LINE;
    this.keys.write(isFull ? [...keys].filter((key) => SHORTENING_KEYS.includes(key)).join('') : keys);
    await new Promise(setImmediate);
    await this.screen.drained(signal);
  }

  private abandonLine(): void {
    this.leaveLine('^C');
    this.readline.prompt();
  }

  /** Leaves what was typed on the screen, and starts an empty line below it. */
  private leaveLine(mark: string): void {
    if (!this.closed) this.readline.write(null, { ctrl: true, name: 'e' });
    this.display.write(`${mark}\n`);
    // readline has no call that forgets a line without erasing it or entering it.
    Object.assign(this.readline, { line: '', cursor: 0, prevRows: 0 });
  }
}
