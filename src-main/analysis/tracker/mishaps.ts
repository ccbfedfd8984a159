// What befalls frames on their way into the capture: damage, echo, and what the adapter says it dropped.
import { isCabinetBus } from '../../../src-shared/decode/protocols/cabinet.ts';
import { type EventRecord, isIntact } from '../../../src-shared/frame/record.ts';
import { damageCode, damagedFrames, discardedFrames } from '../findings/damage.ts';
import type { FindingLog, Trouble } from '../findings/finding-log.ts';
import { SettingDoctor } from '../findings/setting-doctor.ts';
import { Troubles } from '../findings/troubles.ts';
import * as words from '../findings/words.ts';
import type { PortLedger } from '../statistics/ledger.ts';
import type { Sightings } from './sightings.ts';
import type { Station } from './station.ts';
import { type Moment, PRIMARY, SECONDARY, type Step, peerOf } from './step.ts';
import type { Turns } from './turns.ts';

/** An echo has ended when this many frames pass without one. A long answer has none in it. */
const FRAMES_TO_END_ECHO = 256;

type Event<Name> = Extract<EventRecord, { event: Name }>;

export class Mishaps {
  readonly doctor = new SettingDoctor();
  /** These belong to no one station: damage of unknown origin, what the adapter reports, echo, and what is not SDLC. */
  private readonly strays: Troubles;
  private readonly reports: Troubles;
  private readonly echoes: Troubles;
  private readonly foreigners: Troubles;
  private framesSinceEcho = 0;
  /** A loss that ends at the port's next frame. */
  private loss: Trouble | undefined;

  constructor(
    port: string,
    private readonly log: FindingLog,
    private readonly ledger: PortLedger,
    private readonly sightings: Sightings,
    private readonly turns: Turns,
  ) {
    const troubles = (): Troubles => new Troubles(log, port, undefined, ledger.rest);
    this.strays = troubles();
    this.reports = troubles();
    this.echoes = troubles();
    this.foreigners = troubles();
  }

  get isClear(): boolean {
    return this.loss === undefined && this.strays.isClear && this.reports.isClear && this.foreigners.isClear;
  }

  /** Takes every frame that is not an echo. */
  pass({ n, control }: Step): void {
    if (control) this.doctor.passed();
    if (this.loss) {
      this.loss.last = n;
      this.log.annotations.mark(n, 'frames-lost');
      this.loss = undefined;
    }
    if (this.turns.isMuted && ++this.framesSinceEcho > FRAMES_TO_END_ECHO) {
      this.turns.isMuted = false;
      this.echoes.clear('echo');
    }
  }

  passRoutine(frames: number): void {
    this.doctor.passed(frames);
  }

  endTurn(): void {
    this.strays.endTurn();
    this.reports.endTurn();
  }

  /** `named` is the known station whose address the frame seems to have. */
  damaged(step: Step, named: Station | undefined): void {
    const { n, record, end, isInferred } = step;
    const addressed = record.damage === 'short' ? undefined : named;
    const station = end === SECONDARY && !isInferred ? (this.turns.polled ?? addressed) : addressed;
    const tally = station?.tally ?? this.ledger.rest;
    this.ledger.count(step, tally, undefined);
    this.doctor.failed(1, record);
    tally.damaged++;
    if (record.fcs === 'bad') tally.badFcs++;

    // An intact frame gets here if it is too short for a control field of modulo 128.
    const code = isIntact(record) ? 'short-frame' : damageCode(record);
    const explain = damagedFrames(record, station && end, this.doctor);
    const trouble = (station?.troubles[end] ?? this.strays).raise(code, step, explain);
    if (!station) {
      const isConsistent = trouble.count === 1 || trouble.address === step.address;
      trouble.address = isConsistent && record.damage !== 'short' ? record.bytes[0] : undefined;
    } else {
      if (station === addressed && !isCabinetBus(step.profile)) station.flows[end].sentDamaged(step);
      if (end === PRIMARY && step.apparent?.pf) station.troubles[PRIMARY].endTurn();
    }
    this.sightings.noteDamage(end, n);
    if (isInferred) this.sightings.gapAt[peerOf(end)] = n;
    if (isInferred || end === SECONDARY) this.turns.excuse();
  }

  echo(step: Step, station: Station | undefined): void {
    const trouble = this.echoes.raise('echo', step, words.echo);
    if (trouble.count === 1) trouble.address = step.address;
    this.ledger.count(step, station?.tally ?? this.ledger.rest, step.control?.type);
    this.turns.isMuted = true;
    this.framesSinceEcho = 0;
  }

  /** Says whether it is the first of its kind since the last frame of SDLC. */
  foreign(step: Step): boolean {
    this.ledger.count(step, this.ledger.rest, undefined);
    this.ledger.unfollowed++;
    return this.foreigners.raise('not-sdlc', step, words.notSdlc).count === 1;
  }

  endForeign(): void {
    this.foreigners.clear('not-sdlc');
  }

  lost({ count, cause }: Event<'frames-lost'>, at: Moment): void {
    this.ledger.lost += count;
    this.ledger.rest.addError(at.timeUs, count);
    this.loss = this.reports.count('frames-lost', at, count, words.framesLost(cause));
  }

  discarded({ count, cause }: Event<'frames-discarded'>, at: Moment): void {
    const code = cause === 'short-or-aborted' ? 'short-frame' : cause;
    this.ledger.rest.discarded += count;
    this.ledger.rest.addError(at.timeUs, count);
    this.doctor.failed(count);
    this.reports.count(code, at, count, discardedFrames(code === 'short-frame', this.doctor));
    this.turns.excuse();
  }
}
