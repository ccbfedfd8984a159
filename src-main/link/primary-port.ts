import { BroadcastSender } from './broadcast.ts';
import type { Burst } from './contract.ts';
import { PollCycle } from './poll-cycle.ts';
import type { Discipline, PortContext } from './port.ts';
import { Roster } from './roster.ts';
import { PrimaryStation } from './primary-station.ts';
import { ReplyTimer } from './reply-timer.ts';

/** The primary of a point-to-point or multipoint line. One poll is outstanding at a time. */
export class PrimaryPort implements Discipline {
  readonly roster: Roster<PrimaryStation, BroadcastSender>;
  private readonly cycle: PollCycle;
  /** Runs from when the poll has left until its turn ends. */
  private readonly t1: ReplyTimer;
  private polled: PrimaryStation | undefined;
  /** The index of the drop that was last sent a frame out of turn. */
  private interjected = 0;

  constructor(port: PortContext) {
    this.roster = new Roster(port, PrimaryStation, BroadcastSender);
    this.cycle = new PollCycle(this.roster.stations, port);
    this.t1 = new ReplyTimer(port, () => {
      this.polled?.timedOut();
      this.endTurn();
      this.cycle.hurry();
    });
  }

  nextBurst(): Burst | undefined {
    const frames = this.polled ? this.interjection(this.polled) : this.nextTurn();
    return frames && { frames };
  }

  sent(): void {
    this.roster.broadcast?.settle('IO_OK');
    if (!this.polled || this.t1.running) return;
    this.polled.pollLeft();
    this.t1.start(this.polled.settings);
  }

  interrupted(): void {
    this.roster.broadcast?.settle('IO_TX_TMOUT');
    this.endTurn();
  }

  frame(bytes: Uint8Array): void {
    const station = this.roster.dropAt(bytes[0]);
    // A final that arrives before the poll has left answers an earlier one.
    const inTurn = station === this.polled && this.t1.running;
    if (station?.receive(bytes, inTurn) && inTurn) this.endTurn();
    else if (inTurn && station?.streaming) this.t1.start(station.settings);
    else this.t1.frameEnded();
  }

  receiving(): void {
    this.t1.receiving();
  }

  damagedFrame(): void {
    this.t1.frameEnded();
  }

  wake(): void {
    this.cycle.hurry();
  }

  private nextTurn(): Uint8Array[] | undefined {
    const member = this.cycle.next();
    if (member instanceof PrimaryStation) this.polled = member;
    return member?.takeTurn();
  }

  private endTurn(): void {
    this.polled = undefined;
    this.t1.stop();
  }

  /** What the polled station's duplex mode lets us send meanwhile: a frame at a time, so the next poll waits little. */
  private interjection(polled: PrimaryStation): Uint8Array[] | undefined {
    const { halfDuplex, twoWaySimultaneous } = polled.settings;
    if (halfDuplex) return undefined;
    for (let tried = 0; tried < this.roster.drops.length; tried++) {
      this.interjected = (this.interjected + 1) % this.roster.drops.length;
      const station = this.roster.drops[this.interjected]!;
      if (station === polled && !twoWaySimultaneous) continue;
      // Acknowledging within a turn makes it longer, which other drops would pay for.
      const frames = station.interject(station === polled, this.roster.drops.length === 1);
      if (frames) return frames;
    }
    return undefined;
  }
}
