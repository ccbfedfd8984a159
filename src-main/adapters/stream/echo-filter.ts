import { sameBytes } from '../../../src-shared/base/bytes.ts';
import { type LineFrame, isIntact } from '../../../src-shared/frame/record.ts';

/** An echo this long overdue is not coming, and waiting on would swallow an answer with the same bytes. */
const OVERDUE_MS = 500;
const MOST_EXPECTED = 1024;

/** Recognises our own frames on a line that returns them, each once and in order. */
export class EchoFilter {
  private expected: { frame: LineFrame; dueMs: number }[] = [];

  get isExpecting(): boolean {
    return this.expected.length > 0;
  }

  expect(frames: readonly LineFrame[], nowMs: number, durationMs: number): void {
    const stillDue = this.expected.filter(({ dueMs }) => nowMs < dueMs + OVERDUE_MS);
    const added = frames.map((frame) => ({ frame, dueMs: nowMs + durationMs }));
    this.expected = [...stillDue.slice(-MOST_EXPECTED), ...added];
  }

  isEcho(received: LineFrame): boolean {
    const index = this.expected.findIndex(
      ({ frame }) =>
        frame.fcs === received.fcs && frame.damage === received.damage && sameBytes(frame.bytes, received.bytes),
    );
    if (index >= 0) this.expected.splice(0, index + 1);
    // A damaged frame in the echo's place is the echo, hit on the line. It is shown, but no longer waited for.
    else if (!isIntact(received) && received.damage !== 'short') this.expected.shift();
    return index >= 0;
  }
}
