import type { Clock } from '../../../src-shared/base/clock.ts';
import type { Direction } from '../../../src-shared/frame/record.ts';
import type { AdapterSetup } from '../adapter.ts';
import { LineTime } from './line-time.ts';
import { Noise } from './noise.ts';
import { Ring } from './ring.ts';
import { Wire } from './wire.ts';

/** A port, as its cable sees it. */
export interface CableEnd {
  /** The wire on which it shows a carrier just now. */
  readonly carrier: Direction | undefined;
  readonly settings: Pick<AdapterSetup, 'role' | 'loop'>;
  /** The cable was pulled or plugged in, or a carrier came or went. */
  cableChanged(): void;
}

/**
 * A four-wire multipoint line: the primary drives one wire, and all the secondaries share the other.
 * Ports in loop mode use its ring instead.
 */
export class Cable {
  readonly wires: Record<Direction, Wire>;
  readonly ring: Ring;
  readonly ends = new Set<CableEnd>();
  noise = new Noise();
  private isPlugged = true;

  constructor(readonly time: LineTime) {
    this.wires = { command: this.createWire(), response: this.createWire() };
    this.ring = new Ring(time);
  }

  get plugged(): boolean {
    return this.isPlugged;
  }

  /** The chance that each bit sent from now on is flipped. The same seed and traffic give the same errors. */
  setBitErrorRate(rate: number, seed?: number): void {
    this.noise = new Noise(rate, seed);
  }

  /** Every port loses its clock, CTS, DSR and DCD. A frame on its way is cut off, and sending blocks. */
  pull(): void {
    this.isPlugged = false;
    this.tellEnds();
  }

  plug(): void {
    this.isPlugged = true;
    this.tellEnds();
  }

  createWire(): Wire {
    return new Wire(this.time, (bitCount) => this.noise.garble(bitCount));
  }

  /** Why a port in loop mode cannot use the ring, if it cannot. */
  loopFault(end: CableEnd): string | undefined {
    const senders = [...this.ends].filter(({ settings }) => settings.role !== 'monitor');
    if (senders.some(({ settings }) => !settings.loop)) return 'another port on this cable is not in loop mode';
    const primaries = senders.filter(({ settings }) => settings.role === 'primary');
    return primaries.indexOf(end) > 0 ? 'this loop has a primary already' : undefined;
  }

  tellEnds(): void {
    for (const end of this.ends) end.cableChanged();
  }
}

/** The named cables of one mux. They share one line time, so that their frames come in order. */
export class EmulatedCables {
  private readonly cables = new Map<string, Cable>();
  private readonly time: LineTime;

  constructor(clock: Clock) {
    this.time = new LineTime(clock);
  }

  /** A cable exists from its first mention. */
  cable(name: string): Cable {
    const cable = this.cables.get(name) ?? new Cable(this.time);
    this.cables.set(name, cable);
    return cable;
  }
}
