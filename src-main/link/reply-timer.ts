import type { StationSettings } from '../../src-shared/config/model.ts';
import type { PortContext } from './port.ts';
import { worstFrameMs, type Timer } from './timers.ts';

/** Address and the longest control field. */
const HEADER_BYTES = 3;

/** T1. It waits for a reply that is still arriving, but only for as long as a real reply could last. */
export class ReplyTimer {
  private readonly timer: Timer;
  private t1Ms = 0;
  private longestFrameMs = 0;
  private restartsLeft = 0;
  /** When the latest part of an unfinished frame arrived. */
  private partMs: number | undefined;
  private overdue = false;

  constructor(
    private readonly port: PortContext,
    private readonly timedOut: () => void,
  ) {
    this.timer = port.timers.add(() => this.expire());
  }

  get running(): boolean {
    return this.timer.running;
  }

  /** On a loop, several stations answer one poll. */
  start({ t1Ms, maxInfoBytes, modulo }: StationSettings, answerers = 1): void {
    this.t1Ms = t1Ms;
    this.longestFrameMs = Math.max(t1Ms, worstFrameMs(HEADER_BYTES + maxInfoBytes, this.port.settings.rateBps));
    // A full window, with room for noise to cut each frame in two.
    this.restartsLeft = 2 * modulo * answerers;
    this.restart();
  }

  stop(): void {
    this.timer.stop();
  }

  receiving(): void {
    this.partMs = this.port.timers.nowMs;
  }

  /** A frame that was not the final has ended. Even a damaged one may have more of the reply behind it. */
  frameEnded(): void {
    this.partMs = undefined;
    if (!this.running) return;
    if (this.restartsLeft-- > 0) this.restart();
    else if (this.overdue) this.timer.start(0);
  }

  private restart(): void {
    this.partMs = undefined;
    this.overdue = false;
    this.timer.start(this.t1Ms);
  }

  private expire(): void {
    if (this.partMs === undefined || this.overdue) return this.timedOut();
    this.overdue = true;
    this.timer.start(this.partMs + this.longestFrameMs - this.port.timers.nowMs);
  }
}
