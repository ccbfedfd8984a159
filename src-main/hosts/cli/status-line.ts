import { realClock } from '../../system/real-clock.ts';

const REFRESH_MS = 500;
const ERASE_LINE = '\r\x1b[K';

/**
 * Keeps a line up to date at the foot of a terminal, until the returned function is called. The cursor waits at the
 * line's start, and messages are written over it.
 */
export function showStatusLine(text: () => string): () => void {
  if (!process.stderr.isTTY) return () => undefined;
  let cancel = realClock.after(0, refresh);
  function refresh(): void {
    process.stderr.write(`${ERASE_LINE}${text().slice(0, (process.stderr.columns || 80) - 1)}\r`);
    cancel = realClock.after(REFRESH_MS, refresh);
  }
  return () => {
    cancel();
    process.stderr.write(ERASE_LINE);
  };
}
