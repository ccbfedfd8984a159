// A loop, a frame at a time: the primary's frames reach every port, and then the go-ahead visits each in turn.
import { Line } from './line.ts';
import { Violation } from './violation.ts';

export class LoopLine extends Line {
  /** By secondary port, the burst that waits for the go-ahead. */
  #waiting = new Map();
  #cancelGoAhead = () => {};

  admit(port, burst) {
    if (port.role === 'secondary') return void this.#waiting.set(port, burst);
    if (burst.frames.at(-1)[1] !== 0x23)
      throw new Violation('polled', undefined, 'a burst on a loop did not end in UP');
    this.#cancelGoAhead();
    super.admit(port, burst);
  }

  cancel(port) {
    this.#waiting.delete(port);
    const hadGoAhead = port.role === 'secondary' && this.bursts.has(port);
    super.cancel(port);
    if (hadGoAhead) this.#passGoAhead(port);
  }

  finished(port) {
    super.finished(port);
    this.#passGoAhead(port);
  }

  /** The ports further round hear the frames that keep them waiting. */
  #tellWaiting(sender, burst) {
    if (this.bursts.get(sender) !== burst || this.#waiting.size === 0) return;
    if (!this.pulled) for (const port of this.#waiting.keys()) port.run((link, nowMs) => link.handleReceiving(nowMs));
    this.clock.after(1000, () => this.#tellWaiting(sender, burst));
  }

  /** It follows the last frame of the port that had it. */
  #passGoAhead(from) {
    const { secondaries, primary } = this.world;
    const afterMs = (direction) => this.lastArrivalMs[direction] - this.clock.nowMs() + 8000 / this.scenario.rateBps;
    this.#cancelGoAhead();
    this.#cancelGoAhead = this.clock.after(from === primary ? afterMs('command') : 0, () => {
      if (this.pulled) return;
      const next = secondaries.slice(secondaries.indexOf(from) + 1).find((port) => this.#waiting.has(port));
      if (next) {
        const burst = this.#waiting.get(next);
        this.#waiting.delete(next);
        super.admit(next, burst);
        return this.#tellWaiting(next, burst);
      }
      this.#cancelGoAhead = this.clock.after(afterMs('response'), () =>
        primary.run((link, nowMs) => link.handleGoAhead(nowMs)),
      );
    });
  }
}
