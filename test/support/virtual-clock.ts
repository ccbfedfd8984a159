/** A Clock that moves only when told to. Timers due at the same time fire in the order they were set. */
export class VirtualClock {
  #nowMs;
  #timers = [];

  constructor(startMs = 0) {
    this.#nowMs = startMs;
  }

  nowMs() {
    return this.#nowMs;
  }

  after(delayMs, callback) {
    const timer = { dueMs: this.#nowMs + Math.max(0, delayMs), callback };
    this.#timers.splice(this.#timers.findLastIndex((other) => other.dueMs <= timer.dueMs) + 1, 0, timer);
    return () => {
      const index = this.#timers.indexOf(timer);
      if (index >= 0) this.#timers.splice(index, 1);
    };
  }

  /** Fires the next timer if it is due by `limitMs`, and says whether there was one. */
  step(limitMs = Infinity) {
    if (this.#timers.length === 0 || this.#timers[0].dueMs > limitMs) return false;
    const { dueMs, callback } = this.#timers.shift();
    this.#nowMs = dueMs;
    callback();
    return true;
  }

  advance(durationMs) {
    const endMs = this.#nowMs + durationMs;
    while (this.step(endMs));
    this.#nowMs = endMs;
  }

  /** As `advance`, but lets promises settle between timers. */
  async run(durationMs) {
    const endMs = this.#nowMs + durationMs;
    do await new Promise(setImmediate);
    while (this.step(endMs));
    this.#nowMs = endMs;
  }
}
