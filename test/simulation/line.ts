// A line that carries whole frames, in order, between a primary port and its secondary ports.
import { ALL_STATIONS_ADDRESS } from '../../src-shared/frame/record.ts';
import { frameMs } from './scenario.ts';
import { Violation } from './violation.ts';

/** Times that should be equal differ by rounding. */
const ROUNDING_MS = 1e-6;

/** One frame on its way. */
class Flight {
  lost = false;
  forge = false;
  extraMs = 0;
  /** How it arrives: `bad-fcs` or `aborted`. */
  damage;
  fault;

  constructor(direction, bytes) {
    this.direction = direction;
    this.original = this.bytes = bytes;
  }
}

export class Line {
  /** Frames sent so far. */
  frames = 0;
  /** How the cable is out: frames vanish (`open`), senders lack a clock (`stalled`), or adapters know (`reported`). */
  pulled;
  /** By port, the burst that it is sending. */
  bursts = new Map();
  #flying = { command: new Set(), response: new Set() };
  lastArrivalMs = { command: 0, response: 0 };
  /** When the primary last sent or heard anything. */
  #lastSignMs = 0;
  #lastLossMs = -Infinity;
  /** A fault has kept the primary from knowing whose turn it is. This lasts until it next finds the line quiet. */
  #outOfStep = false;

  constructor(world) {
    this.world = world;
    this.clock = world.clock;
    this.scenario = world.scenario;
  }

  get quiet() {
    return this.bursts.size === 0 && this.#flying.command.size === 0 && this.#flying.response.size === 0;
  }

  transmit(port, { frames }) {
    for (const bytes of frames) this.world.referee.sending(port, bytes);
    this.world.referee.sentBurst(port, frames);
    this.admit(port, { frames, next: 0, flight: undefined, cancel: undefined });
  }

  admit(port, burst) {
    if (this.scenario.duplex === 'half') this.#checkCollision(port, burst.frames[0][0]);
    this.bursts.set(port, burst);
    if (this.pulled !== 'stalled') this.#sendNext(port, burst);
  }

  /** The port gives up its burst, or is gone. */
  cancel(port) {
    const burst = this.bursts.get(port);
    if (burst) this.#breakOff(burst);
    this.bursts.delete(port);
    this.#outOfStep = true;
  }

  /** Loses every frame that is on its way. */
  loseAll() {
    for (const flights of Object.values(this.#flying)) for (const flight of flights) flight.lost = true;
  }

  pull(how) {
    this.pulled = how;
    this.#outOfStep = true;
    this.loseAll();
    if (how === 'stalled') for (const burst of this.bursts.values()) this.#breakOff(burst);
    if (how !== 'reported') return;
    this.world.trace.event({ event: 'line-down', cause: 'the cable was pulled' });
    for (const port of this.world.ports) this.cancel(port);
    for (const port of this.world.ports) this.tellOfCable(port);
  }

  plug() {
    const how = this.pulled;
    this.pulled = undefined;
    this.#outOfStep = true;
    if (how === 'stalled') for (const [port, burst] of this.bursts) this.#sendNext(port, burst);
    if (how !== 'reported') return;
    this.world.trace.event({ event: 'line-up' });
    for (const port of this.world.ports) this.tellOfCable(port);
  }

  tellOfCable(port) {
    port.run((link, nowMs) => link.handleLine(this.pulled !== 'reported', nowMs));
  }

  /** The last frame of a burst has left. */
  finished(port) {
    this.bursts.delete(port);
    port.run((link, nowMs) => link.handleSent(nowMs));
  }

  #checkCollision(port, address) {
    if (port.role === 'primary' && this.quiet) this.#outOfStep = this.pulled !== undefined;
    // So many frames of a reply can be lost that the primary hears nothing for T1.
    const silentMs = this.clock.nowMs() - this.#lastSignMs;
    if (silentMs >= this.scenario.t1Ms - ROUNDING_MS && this.#replyIsLost()) this.#outOfStep = true;
    if (this.#outOfStep || (this.bursts.size === 0 && this.#flying[port.hears].size === 0)) return;
    throw new Violation('no-collision', address, `the ${port.role} began to send while the line was in use`);
  }

  #replyIsLost() {
    return this.#lastLossMs > this.#lastSignMs - this.scenario.t1Ms;
  }

  #sendNext(port, burst) {
    const { clock, world } = this;
    const flight = (burst.flight = new Flight(port.sends, burst.frames[burst.next]));
    const durationMs = frameMs(flight.bytes.length, this.scenario.rateBps);
    this.frames++;
    if (this.pulled) flight.lost = true;
    else world.frameFaults.strike(flight);
    if (flight.extraMs >= this.scenario.t1Ms) this.#outOfStep = true;
    if (flight.lost && port.role === 'secondary') this.#lastLossMs = clock.nowMs();

    burst.cancel = clock.after(durationMs, () => {
      burst.flight = undefined;
      world.trace.left(flight);
      if (port.role === 'primary') this.#lastSignMs = clock.nowMs();
      if (flight.original[0] === ALL_STATIONS_ADDRESS && flight.original.length > 2) {
        world.ledger.broadcastLeft(flight.original);
      }
      if (++burst.next < burst.frames.length) this.#sendNext(port, burst);
      else this.finished(port);
    });
    this.#launch(flight, durationMs);
  }

  #launch(flight, durationMs) {
    const { clock, scenario } = this;
    const { direction } = flight;
    const nowMs = clock.nowMs();
    const flying = this.#flying[direction];
    if (direction === 'response' && this.#secondariesSending() > 1) this.#garble();
    // A line may be late, but it keeps the order.
    const startsInMs = Math.max(this.lastArrivalMs[direction] - nowMs, scenario.delayMs + flight.extraMs);
    this.lastArrivalMs[direction] = nowMs + startsInMs + durationMs;
    flying.add(flight);
    if (direction === 'response') {
      clock.after(startsInMs + 16_000 / scenario.rateBps, () => {
        if (!flight.lost) this.world.primary.run((link, atMs) => link.handleReceiving(atMs));
      });
    }
    clock.after(startsInMs + durationMs, () => {
      flying.delete(flight);
      if (!flight.lost) this.#arrive(flight);
    });
  }

  #secondariesSending() {
    return this.bursts.size - (this.bursts.has(this.world.primary) ? 1 : 0);
  }

  /** Secondaries share a wire, so two at once spoil each other's frames. */
  #garble() {
    for (const { flight } of this.bursts.values()) {
      if (flight?.direction !== 'response' || flight.damage) continue;
      this.world.frameFaults.damage(flight);
      this.world.frameFaults.note('collision', flight);
    }
  }

  #arrive(flight) {
    const { primary, secondaries, referee, trace, frameFaults } = this.world;
    if (flight.forge && !flight.damage) frameFaults.forge(flight);
    trace.arrived(flight);
    if (flight.direction === 'response') this.#lastSignMs = this.clock.nowMs();
    for (const port of flight.direction === 'command' ? secondaries : [primary]) {
      if (!flight.damage) referee.receiving(port, flight.bytes);
      port.run((link, nowMs) =>
        flight.damage ? link.handleDamagedFrame(nowMs) : link.handleFrame(flight.bytes, nowMs),
      );
    }
  }

  #breakOff(burst) {
    burst.cancel?.();
    if (burst.flight) burst.flight.damage = 'aborted';
    burst.flight = undefined;
  }
}
