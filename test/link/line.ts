import { createLink } from '../../src-main/link/create-link.ts';
import { VirtualClock } from '../support/virtual-clock.ts';

/** One link with the least that an owner must do for it. */
class End {
  events = [];
  peer;
  #cancelTimer = () => {};
  #nextId = 0;
  #lastArrivalMs = 0;

  constructor(line, stations) {
    this.line = line;
    this.stations = stations;
    this.restart();
  }

  /** As if its program had been killed and started again. */
  restart() {
    const { rateBps, idlePauseMs } = this.line;
    this.link = createLink({ stations: this.stations, rateBps, idlePauseMs });
  }

  run(call) {
    const { clock } = this.line;
    call(this.link, clock.nowMs());
    for (let event; (event = this.link.pollEvent());) this.events.push(event);
    const burst = this.link.pollTransmit(clock.nowMs());
    if (burst) this.#transmit(burst.frames);
    this.#cancelTimer();
    const dueMs = this.link.nextTimeoutMs();
    if (dueMs === undefined) return;
    this.#cancelTimer = clock.after(dueMs - clock.nowMs(), () =>
      this.run((link, nowMs) => link.handleTimeout(Math.max(nowMs, dueMs))),
    );
  }

  request(address, request) {
    this.run((link, nowMs) => link.request(address, request, nowMs));
  }

  enableAll() {
    for (const { address } of this.stations) this.request(address, 'enable');
  }

  /** The message starts with its id, and ids count up from 0. */
  send(address, length = 4) {
    const id = this.#nextId++;
    const data = new Uint8Array(length);
    new DataView(data.buffer).setUint32(0, id);
    this.run((link, nowMs) => link.send(address, { id, data, priority: 'high' }, nowMs));
    return id;
  }

  receivedIds(address) {
    return this.events
      .filter((event) => event.kind === 'received' && event.address === address)
      .map(({ data }) => new DataView(data.buffer, data.byteOffset).getUint32(0));
  }

  get completions() {
    return this.events.filter(({ kind }) => kind === 'completed');
  }

  #transmit(frames) {
    const { line, link: sender } = this;
    const { clock } = line;
    const startMs = clock.nowMs();
    let endMs = startMs;
    const arrivals = [];
    for (const bytes of frames) {
      const frameMs = line.frameMs(bytes.length);
      endMs += frameMs;
      const { fate = 'intact', delayMs = 0 } = line.fault(bytes);
      // A line may be late, but it keeps the order.
      this.#lastArrivalMs = Math.max(this.#lastArrivalMs + frameMs, endMs + line.delayMs + delayMs);
      if (fate !== 'lost') arrivals.push({ bytes, fate, frameMs, afterMs: this.#lastArrivalMs - startMs });
    }
    line.bursts.push({ from: this, startMs, endMs, frames });
    clock.after(endMs - startMs, () => this.run((link, nowMs) => link === sender && link.handleSent(nowMs)));
    for (const { bytes, fate, frameMs, afterMs } of arrivals) {
      clock.after(afterMs - 0.95 * frameMs, () => this.peer.run((link, nowMs) => link.handleReceiving(nowMs)));
      clock.after(afterMs, () =>
        this.peer.run((link, nowMs) =>
          fate === 'intact' ? link.handleFrame(bytes, nowMs) : link.handleDamagedFrame(nowMs),
        ),
      );
    }
  }
}

/** A primary port and a secondary port, joined in virtual time. */
export class Line {
  clock = new VirtualClock();
  bursts = [];
  /** Decides each frame's `fate` (intact, damaged or lost) and extra `delayMs`. */
  fault = () => ({});

  constructor(primaries, secondaries, { rateBps = 64_000, delayMs = 0, idlePauseMs = 50 } = {}) {
    Object.assign(this, { rateBps, delayMs, idlePauseMs });
    this.primary = new End(this, primaries);
    this.secondary = new End(this, secondaries);
    this.primary.peer = this.secondary;
    this.secondary.peer = this.primary;
    this.secondary.enableAll();
    this.primary.enableAll();
  }

  /** With the FCS and one flag. */
  frameMs(byteCount) {
    return ((byteCount + 3) * 8000) / this.rateBps;
  }

  /** Runs until the condition holds, and says whether it came to that within the limit. */
  runUntil(condition, limitMs) {
    const endMs = this.clock.nowMs() + limitMs;
    while (!condition()) if (!this.clock.step(endMs)) return false;
    return true;
  }
}
