import { Writable } from 'node:stream';
import type { Clock } from '../../src-shared/base/clock.ts';
import { clockTime, printable } from '../../src-shared/base/text.ts';
import { Waiters } from '../../src-shared/base/waiters.ts';

/** ANSI colour numbers. The terminal's theme picks the shades. */
const COLOURS = { faint: 90, bad: 31, warning: 33, prompt: 34 };
export type Tone = keyof typeof COLOURS;

/** A console's output. Whatever it is given stays text: only the screen itself writes control sequences. */
export class Screen {
  private readonly writers = new Waiters();

  constructor(
    private readonly output: Writable,
    private readonly interactive: boolean,
    /** Set if lines start with the time. */
    private readonly clock: Clock | undefined,
  ) {
    output.on('drain', () => this.writers.wake());
  }

  paint(text: string, tone?: Tone): string {
    return this.interactive && tone ? `\x1b[${COLOURS[tone]}m${printable(text)}\x1b[0m` : printable(text);
  }

  line(text: string, tone?: Tone): void {
    const time = this.clock && this.paint(clockTime(this.clock.nowMs()), 'faint');
    this.write(`${time ? `${time} ` : ''}${this.paint(text, tone)}\n`);
  }

  /** Shows a command that nobody typed as if somebody had. */
  echo(prompt: string, line: string): void {
    this.write(`${this.paint(prompt, 'prompt')}${printable(line.replaceAll('\t', ' '))}\n`);
  }

  /** For the line editor, which moves the cursor. */
  rawStream(): Writable {
    return new Writable({
      decodeStrings: false,
      write: (text: string, _encoding, done) => {
        this.write(text);
        done();
      },
    });
  }

  /** Resolves once the reader has caught up, or the signal aborts. */
  async drained(signal: AbortSignal): Promise<void> {
    if (this.output.writableNeedDrain) await this.writers.wait(signal);
  }

  private write(text: string): void {
    if (this.output.writable) this.output.write(this.interactive ? text.replace(/\r?\n/g, '\r\n') : text);
  }
}
