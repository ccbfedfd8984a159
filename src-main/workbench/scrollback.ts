import { EventEmitter, once } from 'node:events';
import type { ConsoleOutput } from '../../src-shared/api/consoles.ts';

/** Some thousands of lines. */
export const SCROLLBACK_CHARS = 256 * 1024;
const GAP_NOTICE = '\r\n[Earlier output is no longer held.]\r\n';

/** The end of a console's output. A position counts every character since the start, so a reader can resume. */
export class Scrollback {
  private text = '';
  private droppedChars = 0;
  private readonly events = new EventEmitter().setMaxListeners(0);

  append(text: string): void {
    this.text += text;
    // Trimming by halves keeps the copying rare.
    if (this.text.length > 2 * SCROLLBACK_CHARS) {
      const cut = this.text.length - SCROLLBACK_CHARS;
      const start = Math.max(cut, this.text.indexOf('\n', cut) + 1);
      this.text = this.text.slice(start);
      this.droppedChars += start;
    }
    this.events.emit('more');
  }

  /** Waits until there is output after `from`, or the signal aborts. */
  async read(from: number, signal: AbortSignal): Promise<ConsoleOutput> {
    if (from === this.end) await once(this.events, 'more', { signal }).catch(() => undefined);
    // A position past the end is from an earlier run of the engine.
    const start = (from > this.end ? 0 : from) - this.droppedChars;
    return { text: start < 0 ? GAP_NOTICE + this.text : this.text.slice(start), next: this.end };
  }

  private get end(): number {
    return this.droppedChars + this.text.length;
  }
}
