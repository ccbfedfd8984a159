import { closest, distance } from 'fastest-levenshtein';
import { hexByte, hexNumber } from './hex.ts';

/** Spells out whatever could steer a terminal or reorder a line: control characters and direction marks. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x100 ? `\\x${hexByte(code)}` : `\\u${hexNumber(code, 4)}`;
  });
}

/** The name that a mistyped word most likely meant, ignoring case, if any is close. */
export function nearestName(word: string, names: readonly string[]): string | undefined {
  if (names.length === 0) return undefined;
  const lowered = names.map((name) => name.toLowerCase());
  // A distance takes long to work out for a word far longer than any name.
  const typed = word.slice(0, 80).toLowerCase();
  // Two swapped letters count as two edits, which would make SNMR as near to RNR as to SNRM.
  const letters = (text: string): string => [...text].sort().join('');
  const shuffles = lowered.filter((name) => name.length === typed.length && letters(name) === letters(typed));
  const best = closest(typed, shuffles.length > 0 ? shuffles : lowered);
  const isClose = distance(typed, best) <= Math.max(2, Math.floor(best.length / 2));
  return isClose ? names[lowered.indexOf(best)] : undefined;
}

/** `; did you mean SNRM?` to end a message with, or nothing. */
export function didYouMean(word: string, names: readonly string[]): string {
  const nearest = nearestName(word, names);
  return nearest === undefined ? '' : `; did you mean ${nearest}?`;
}

/** `12,345.678`. Node's own formatting takes 20 ms to load. */
export function grouped(value: number): string {
  const [whole, ...fraction] = String(Number(value.toFixed(3))).split('.');
  return [whole!.replace(/\B(?=(\d{3})+$)/g, ','), ...fraction].join('.');
}

/** `1 frame`, `2,918 frames`. */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${grouped(count)} ${count === 1 ? singular : plural}`;
}

/** `14 ms`, `1.6 s`, `3 min 20 s`: as exact as a person needs. */
export function formatDuration(ms: number): string {
  if (ms < 10) return `${Number(ms.toPrecision(2))} ms`;
  if (ms < 999.5) return `${Math.round(ms)} ms`;
  if (ms < 119_500) return `${Number((ms / 1000).toPrecision(ms < 10_000 ? 2 : 3))} s`;
  const seconds = Math.round(ms / 1000);
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  return `${Math.floor(seconds / 3600)} h ${Math.floor(seconds / 60) % 60} min`;
}

/** `4.28 %`, from a share of 0 to 1. */
export function percent(share: number): string {
  return `${Number((100 * share).toPrecision(3))} %`;
}

/** `13:49:07`, in local time. */
export function clockTime(timeMs: number): string {
  return new Date(timeMs).toTimeString().slice(0, 8);
}
