import type { PortStatistics, Statistics } from '../../../src-shared/decode/statistics.ts';
import { FCS_SIZE } from '../../../src-shared/frame/fcs.ts';
import type { PortRecord } from '../../../src-shared/frame/record.ts';
import type { End, Step } from '../tracker/step.ts';
import { Tally, UnreadTally } from './tally.ts';
import { Steps } from './time-series.ts';

/** Over all ports. Noise with no FCS to reveal it can use every address of every port. */
const MOST_STATIONS = 2048;
/** The FCS and one flag. */
const OVERHEAD_BYTES = FCS_SIZE + 1;

/** The statistics of a capture. */
export class Ledger {
  readonly steps = new Steps();
  stations = 0;
  private readonly ports: PortLedger[] = [];

  constructor(
    readonly rateBps: number | undefined,
    readonly isUnread = false,
  ) {}

  newTally(): Tally {
    return this.isUnread ? new UnreadTally(this.steps) : Tally.counting(this.steps);
  }

  addPort(name: string): PortLedger {
    this.ports.push(new PortLedger(name, this));
    return this.ports.at(-1)!;
  }

  report(): Statistics {
    const ports = this.ports.map((port) => port.report());
    const sum = (key: 'frames' | 'badFcs'): number => ports.reduce((total, port) => total + port[key], 0);
    const firstUs = Math.min(...this.ports.map((port) => port.firstUs));
    const lastUs = Math.max(...this.ports.map((port) => port.lastUs));
    const durationS = Math.max(0, lastUs - firstUs) / 1e6;
    return { frames: sum('frames'), badFcs: sum('badFcs'), durationS, timeline: this.steps.timeline(), ports };
  }
}

export class PortLedger {
  /** For frames whose station is not known. */
  readonly rest: Tally;
  lost = 0;
  unfollowed = 0;
  isSimultaneous = false;
  firstUs = Infinity;
  lastUs = -Infinity;
  private rateBps: number | undefined;
  private bitsPerByte = 8;
  private readonly stations = new Map<number, Tally>();

  constructor(
    private readonly port: string,
    private readonly ledger: Ledger,
  ) {
    this.rest = ledger.newTally();
    this.rateBps = ledger.rateBps;
  }

  get isUnread(): boolean {
    return this.ledger.isUnread;
  }

  setUp({ rateBps, startStop }: PortRecord): void {
    this.rateBps = this.ledger.rateBps ?? (rateBps || this.rateBps);
    this.bitsPerByte = startStop ? 10 : 8;
  }

  /** Undefined once there are too many. */
  addStation(address: number): Tally | undefined {
    if (this.ledger.stations >= MOST_STATIONS) return undefined;
    this.ledger.stations++;
    const tally = this.ledger.newTally();
    this.stations.set(address, tally);
    return tally;
  }

  count({ record, timeUs, end, isEcho }: Step, tally: Tally, type: string | undefined): void {
    this.countFrame(tally, end, type, timeUs, record.originalLength ?? record.bytes.length, isEcho);
  }

  countFrame(tally: Tally, end: End, type: string | undefined, timeUs: number, bytes: number, isEcho: boolean): void {
    const { rateBps } = this;
    const lineUs = rateBps === undefined || isEcho ? 0 : ((bytes + OVERHEAD_BYTES) * this.bitsPerByte * 1e6) / rateBps;
    if (timeUs < this.firstUs) this.firstUs = timeUs;
    if (timeUs > this.lastUs) this.lastUs = timeUs;
    tally.bytes += bytes;
    tally.addFrame(end, type, timeUs, lineUs);
  }

  report(): PortStatistics {
    const { port, rateBps, lost, isSimultaneous } = this;
    const durationUs = Math.max(0, this.lastUs - this.firstUs);
    const basis = { durationUs, knowsRate: rateBps !== undefined, isSimultaneous };
    const total = new Tally(this.ledger.steps);
    for (const tally of [this.rest, ...this.stations.values()]) total.merge(tally);
    return {
      ...{ port, rateBps, durationS: durationUs / 1e6, lost, discarded: total.discarded },
      unfollowed: this.unfollowed || undefined,
      ...total.report(basis),
      stations: [...this.stations]
        .sort(([a], [b]) => a - b)
        .map(([address, tally]) => ({ address, ...tally.report(basis) })),
    };
  }
}
