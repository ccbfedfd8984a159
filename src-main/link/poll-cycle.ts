import type { BroadcastSender } from './broadcast.ts';
import type { PortContext } from './port.ts';
import { PrimaryStation } from './primary-station.ts';
import type { Timer } from './timers.ts';

type Member = PrimaryStation | BroadcastSender;

/**
 * Whose turn is next. A cycle gives one turn to each station, in the order of the configuration. Silent stations share
 * a single turn a cycle, so however many drops are dead, a live one waits one T1 between its polls.
 */
export class PollCycle {
  private readonly idlePause: Timer;
  private position = 0;
  private hadTurns = false;
  private urgent = false;
  /** The index of the silent station whose turn it is in this cycle, or was last. */
  private silentTurn = -1;

  constructor(
    private readonly members: readonly Member[],
    private readonly port: PortContext,
  ) {
    this.idlePause = port.timers.add();
  }

  /** Ends the idle pause, or skips the one after this cycle. */
  hurry(): void {
    this.urgent = this.hadTurns;
    this.idlePause.stop();
  }

  next(): Member | undefined {
    const member = this.nextInCycle();
    if (member) return member;
    if (this.hadTurns) this.endCycle();
    if (this.idlePause.running) return undefined;
    this.position = 0;
    this.chooseSilentTurn();
    return this.nextInCycle();
  }

  private nextInCycle(): Member | undefined {
    while (this.position < this.members.length) {
      const index = this.position++;
      const member = this.members[index]!;
      const wantsTurn = member instanceof PrimaryStation ? member.wantsTurn : member.hasWork;
      if (!wantsTurn || (sharesTurn(member) && index !== this.silentTurn)) continue;
      this.hadTurns = true;
      return member;
    }
    return undefined;
  }

  private endCycle(): void {
    let idle = !this.urgent;
    for (const member of this.members) {
      if (member.movedData || member.hasWork) idle = false;
      member.movedData = false;
    }
    this.hadTurns = this.urgent = false;
    const { idlePauseMs } = this.port.settings;
    if (idle && idlePauseMs > 0) this.idlePause.start(idlePauseMs);
  }

  private chooseSilentTurn(): void {
    for (let step = 1; step <= this.members.length; step++) {
      const index = (this.silentTurn + step) % this.members.length;
      if (!sharesTurn(this.members[index]!)) continue;
      this.silentTurn = index;
      return;
    }
  }
}

function sharesTurn(member: Member): boolean {
  return member instanceof PrimaryStation && member.wantsTurn && member.silent && !member.settings.noSlowPoll;
}
