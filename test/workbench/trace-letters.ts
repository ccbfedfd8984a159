import { EventLog } from '../../src-main/capture/event-log.ts';
import { realClock } from '../../src-main/system/real-clock.ts';
import { Trace } from '../../src-main/workbench/trace/trace.ts';

const SHAPES = {
  p: { bytes: [0x11], direction: 'command', idle: true },
  f: { bytes: [0x11], direction: 'response', idle: true },
  P: { bytes: [0x11], direction: 'command' },
  I: { bytes: [0x10, 0xc1], direction: 'command' },
  X: { bytes: [0x10, 0xc1], direction: 'command', findings: [{ code: 'bad-fcs', brief: 'bad FCS' }] },
};

/** A capture written as letters: p and f an idle poll and final, P an undecided poll, I data, X a bad frame. */
export class LetterCapture {
  frames = [];
  firstFrame = 1;
  unsettled = 0;
  events = new EventLog();

  constructor(letters = '') {
    this.add(letters);
  }
  add(letters, { port = 'a', address = 0xc1, gapUs = 10_000 } = {}) {
    for (const letter of letters) {
      const { bytes, idle = false, findings = [], direction } = SHAPES[letter];
      const timeUs = (this.frames.at(-1)?.record.timeUs ?? 0) + gapUs;
      const record = { kind: 'frame', port, timeUs, fcs: 'good', bytes: Uint8Array.of(address, ...bytes) };
      const n = this.frames.length + 1;
      this.frames.push({ n, record, direction, directionInferred: false, modulo: 8, profile: 'plain', idle, findings });
    }
    return this;
  }
  event(event, { port = 'a', gapUs = 0 } = {}) {
    const timeUs = (this.frames.at(-1)?.record.timeUs ?? 0) + gapUs;
    this.events.add({ kind: 'event', port, timeUs, ...event }, this.lastFrame);
    return this;
  }
  get lastFrame() {
    return this.frames.length;
  }
  get settledFrame() {
    return this.frames.length - this.unsettled;
  }
  frame(n) {
    if (n < this.firstFrame || n > this.lastFrame) throw new Error(`frame ${n} is not held`);
    return this.frames[n - 1];
  }
  portOf = (n) => this.frame(n).record.port;
  timeUsOf = (n) => this.frame(n).record.timeUs;
  isIdle = (n) => this.frame(n).idle;
  mayHaveFindings = (n) => this.frame(n).findings.length > 0;
}

export function look(capture, view = {}, clock = realClock) {
  const whole = { captureId: 1, foldIdle: true, ...view };
  const trace = new Trace(capture, whole, clock, new AbortController().signal);
  async function built(ask) {
    for (;;) {
      const answer = await ask();
      if (answer.building === undefined) return answer;
    }
  }
  const page = (first = 0, count = 500) => built(() => trace.rows(whole, first, count));
  return {
    page,
    labels: async () =>
      (await page()).rows.map(
        (row) => ({ idle: `${row.n}-${row.last}`, frame: `${row.n}`, event: row.summary })[row.kind],
      ),
    rowOf: (frame) => trace.rowOf(whole, frame),
    foldOf: (frame) => trace.foldOf(frame),
    timeline: (count) => built(() => trace.timeline(count)),
  };
}
