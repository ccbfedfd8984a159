import { counted } from '../../../src-shared/base/text.ts';
import type { ReadFacts, ReadSettings, SkippedLine } from '../../../src-shared/frame/reading.ts';

const KEPT_SKIPPED_LINES = 1000;
const KEPT_LINE_CHARACTERS = 200;

/** Collects what was guessed and passed over, in words and as data. */
export class ReadingNotes {
  readonly facts: ReadFacts = { settings: {} };
  private readonly words = new Set<string>();

  constructor(private readonly onSkippedLine?: (skipped: SkippedLine) => void) {}

  get guesses(): string[] {
    const { skipped } = this.facts;
    if (!skipped) return [...this.words];
    const hint = this.onSkippedLine ? '' : ' (--show-skipped)';
    return [...this.words, `skipped ${counted(skipped.count, 'line')} with no frame${hint}`];
  }

  guessed(what: string): void {
    this.words.add(what);
  }

  used(settings: ReadSettings, channels?: string[]): void {
    Object.assign(this.facts.settings, settings);
    if (channels) this.facts.channels = channels;
  }

  skippedLine(line: number, whole: string): void {
    const skipped = (this.facts.skipped ??= { count: 0, lines: [] });
    const text = whole.length > KEPT_LINE_CHARACTERS ? `${whole.slice(0, KEPT_LINE_CHARACTERS)}…` : whole;
    // A copy, because a slice of a string keeps all of that string alive.
    if (++skipped.count <= KEPT_SKIPPED_LINES) skipped.lines.push({ line, text: structuredClone(text) });
    this.onSkippedLine?.({ line, text });
  }
}
