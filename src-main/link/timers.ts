// Every timer of a port, as deadlines on its owner's clock.

/** HP's own timers. T1, the poll timer and the idle pause come from the configuration. */
export const TIMERS_MS = {
  slowPoll: 33_000,
  busy: 30_000,
  /** Counted from when the burst should have ended. */
  blockage: 5_000,
} as const;

/** HP's timers for loop mode. */
export const LOOP_TIMERS_MS = { modeSetting: 10_000, test: 60_000, acknowledgment: 1_000 } as const;

/** Flags and FCS. */
const FRAMING_BYTES = 4;
/** Start/stop framing with every byte escaped, which is the slowest that any line carries. */
const WORST_BITS_PER_BYTE = 20;

/** The longest that a frame with so many bytes of address, control and information can take. */
export function worstFrameMs(byteCount: number, rateBps: number): number {
  return ((byteCount + FRAMING_BYTES) * WORST_BITS_PER_BYTE * 1000) / rateBps;
}

export class Timer {
  dueMs = Infinity;

  constructor(
    private readonly table: TimerTable,
    readonly expire: () => void,
  ) {}

  get running(): boolean {
    return this.dueMs !== Infinity;
  }

  start(durationMs: number): void {
    if (!this.running) this.table.running.push(this);
    this.dueMs = this.table.nowMs + durationMs;
  }

  stop(): void {
    if (!this.running) return;
    const { running } = this.table;
    running[running.indexOf(this)] = running.at(-1)!;
    running.pop();
    this.dueMs = Infinity;
  }
}

export class TimerTable {
  /** The time given with the call being handled. */
  nowMs = 0;
  /** The table knows no others, so a station that is removed leaves nothing behind. */
  readonly running: Timer[] = [];

  add(expire: () => void = () => {}): Timer {
    return new Timer(this, expire);
  }

  earliest(): Timer | undefined {
    let earliest: Timer | undefined;
    for (const timer of this.running) if (timer.dueMs < (earliest?.dueMs ?? Infinity)) earliest = timer;
    return earliest;
  }

  expireDue(): void {
    for (let timer = this.earliest(); timer && timer.dueMs <= this.nowMs; timer = this.earliest()) {
      timer.stop();
      timer.expire();
    }
  }
}
