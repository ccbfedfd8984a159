// Follows one port without being either end of it. A frame that can be read goes to the port's turns and then to its
// station. One that cannot is reported, and from there the trackers blame nobody for what it may have held.
import { CABINET_TYPES } from '../../../src-shared/decode/frame-fields.ts';
import {
  expectsCabinetResponse,
  hasCabinetShape,
  isCabinetBus,
  type CabinetBus,
} from '../../../src-shared/decode/protocols/cabinet.ts';
import { ALL_STATIONS_ADDRESS, type PortRecord } from '../../../src-shared/frame/record.ts';
import type { Annotations } from '../annotations.ts';
import type { FindingLog } from '../findings/finding-log.ts';
import * as words from '../findings/words.ts';
import { IdleFinder } from '../idle-finder.ts';
import type { Run } from '../routine.ts';
import type { PortLedger } from '../statistics/ledger.ts';
import { Mishaps } from './mishaps.ts';
import { setsMode } from './modes.ts';
import { RoutineFollower } from './routine-follower.ts';
import { Sightings } from './sightings.ts';
import { Station } from './station.ts';
import { type Moment, type Note, PRIMARY, SECONDARY, type Step, peerOf } from './step.ts';
import { Turns } from './turns.ts';

export class PortTracker {
  private readonly byAddress = new Array<Station | undefined>(256);
  private readonly stations: Station[] = [];
  private readonly sightings = new Sightings();
  private readonly turns: Turns;
  private readonly idle: IdleFinder;
  private readonly mishaps: Mishaps;
  private readonly routine: RoutineFollower;
  private setUp: PortRecord['stations'];
  private isCommandInTurn = false;

  constructor(
    private readonly name: string,
    annotations: Annotations,
    private readonly log: FindingLog,
    private readonly ledger: PortLedger,
  ) {
    this.turns = new Turns(annotations.links, this.sightings);
    this.mishaps = new Mishaps(name, log, ledger, this.sightings, this.turns);
    this.routine = new RoutineFollower(this.byAddress, this.turns, this.sightings, annotations.links, ledger);
    this.idle = new IdleFinder(annotations);
  }

  follow(step: Step): void {
    const { control, profile } = step;
    if (step.isEcho) return this.mishaps.echo(step, this.byAddress[step.address]);
    this.mishaps.pass(step);
    if (step.isForeign) {
      if (this.mishaps.foreign(step)) this.loseTrack(step.n, true);
      return this.idle.giveUp();
    }
    if (!control) this.mishaps.damaged(step, this.byAddress[step.address]);
    else {
      this.mishaps.endForeign();
      const station = this.byAddress[step.address] ?? this.addStation(step.address);
      const isCabinet = isCabinetBus(profile) && hasCabinetShape(step.record.bytes);
      this.ledger.count(step, station?.tally ?? this.ledger.rest, isCabinet ? CABINET_TYPES[profile] : control.type);
      if (!station) this.ledger.unfollowed++;
      else if (isCabinet) this.cabinetFrame(station, step, profile);
      else if (isCabinetBus(profile)) return;
      else if (step.end === PRIMARY) this.command(station, step);
      else this.response(station, step);
    }
    this.idle.follow(step);
  }

  /** Takes routine frames for as long as their links are steady, and returns where it stopped. */
  followRoutine(run: Run, from: number, to: number, keepsLinks: boolean): number {
    if (!this.turns.isSteady || !this.mishaps.isClear || this.isCommandInTurn) return from;
    const end = this.routine.follow(run, from, to, keepsLinks);
    this.mishaps.passRoutine(end - from);
    this.idle.followRoutine(run, from, end);
    return end;
  }

  note(note: Note, afterFrame: number): void {
    const at = { n: Math.max(1, afterFrame), timeUs: note.timeUs };
    if (note.kind === 'port') {
      this.ledger.setUp(note);
      this.mishaps.doctor.description = note.description ?? '';
      this.setUp = note.stations;
      for (const station of this.stations) this.applySetUp(station);
    } else if (note.event === 'frames-lost') {
      this.mishaps.lost(note, at);
      this.loseTrack(afterFrame, true);
    } else if (note.event === 'frames-discarded') {
      this.mishaps.discarded(note, at);
      this.sightings.noteGap(afterFrame);
    } else if (note.event === 'line-down') {
      for (const station of this.stations) station.outage = note.cause;
    } else if (note.event === 'line-up') {
      // A monitor that was cut off has missed whatever the stations did meanwhile.
      if (!this.setUp?.length) this.loseTrack(afterFrame, false);
    }
  }

  /** The first frame after `horizon` that a later one may yet add to, or an open poll after `pollHorizon`. */
  firstAwaitedAfter(horizon: number, pollHorizon: Moment): number {
    if (this.idle.undecided <= horizon) this.idle.giveUp();
    let earliest = this.idle.undecided || Infinity;
    for (const { poll, flows } of this.stations) {
      const isRecent = poll.n > horizon || (poll.n > pollHorizon.n && poll.timeUs > pollHorizon.timeUs);
      if (poll.isOpen && isRecent) earliest = Math.min(earliest, poll.n);
      for (const flow of flows) earliest = Math.min(earliest, flow.firstAwaitedAfter(horizon));
    }
    return earliest;
  }

  /** The last poll is not judged: its answer may have come after the capture ended. */
  finish(): void {
    this.turns.giveUpPassedOver();
    this.idle.giveUp();
  }

  private command(station: Station, step: Step): void {
    const { type, pf, nr } = step.control!;
    const { poll } = station;
    const lacksAnswer = pf && poll.isOpen && !poll.isExcused && !poll.dropped;
    if (lacksAnswer && nr !== undefined && station.flows[SECONDARY].isOverrunBy(nr)) {
      this.missedFrame(station, step, 'its answer to the poll before is acknowledged');
    }
    if (pf || type === 'UP') {
      // The verdict on the poll before comes first, since it may be the cause of what this frame does.
      this.turns.poll(station, step, type);
      this.isCommandInTurn = false;
    } else if (this.turns.polled) this.isCommandInTurn = true;

    if (station.address !== ALL_STATIONS_ADDRESS) station.command(step);
    else {
      if (setsMode(type)) for (const each of this.stations) each.forget();
      station.broadcast(step);
    }
    if (pf || type === 'UP') this.endTurn(station);
  }

  private response(station: Station, step: Step): void {
    const { type, pf, nr } = step.control!;
    if (this.isCommandInTurn && this.turns.polled === station) this.ledger.isSimultaneous = true;
    const lacksPoll = !this.turns.polled && !this.turns.expects(station);
    if (lacksPoll && nr !== undefined && station.flows[PRIMARY].isOverrunBy(nr)) {
      this.missedFrame(station, step, 'this frame answers it and acknowledges it');
    }
    // A beacon is sent unasked.
    if (type === 'BCN') station.response(step, undefined);
    else if (this.turns.expects(station)) station.response(step, this.turns.answer(station, step, pf));
    else {
      const isOwnTurnOver = this.turns.polled === undefined;
      this.turns.intrude(station, step);
      if (isOwnTurnOver) station.response(step, undefined);
    }
  }

  /** The frame shows that its peer sent one that is not in the capture. */
  private missedFrame(station: Station, step: Step, proof: string): void {
    const peer = peerOf(step.end);
    station.troubles[peer].raise('not-captured', step, words.notCaptured(peer, proof));
    station.poll.isExcused = true;
    this.sightings.gapAt[peer] = step.n - 0.5;
  }

  /** A cabinet bus has commands and responses, and none of the rules of normal response mode. */
  private cabinetFrame(station: Station, step: Step, bus: CabinetBus): void {
    const { bytes } = step.record;
    station.tally.addGoodput(step.timeUs, step.infoBytes);
    if (step.end === SECONDARY) {
      this.turns.answer(station, step, true);
      station.isHeard[SECONDARY] = true;
    } else if (expectsCabinetResponse(bytes)) {
      this.turns.poll(station, step, 'UI', bus);
      this.endTurn(station);
    }
  }

  private endTurn(station: Station): void {
    station.troubles[PRIMARY].endTurn();
    station.troubles[SECONDARY].endTurn();
    this.mishaps.endTurn();
  }

  private loseTrack(afterFrame: number, ofModes: boolean): void {
    this.turns.giveUpPassedOver();
    this.sightings.noteGap(afterFrame);
    for (const station of this.stations) {
      if (ofModes) station.forget();
      else for (const flow of station.flows) flow.forget();
      station.poll.isExcused = true;
    }
  }

  private addStation(address: number): Station | undefined {
    const tally = this.ledger.addStation(address);
    if (!tally) return undefined;
    const station = new Station(address, this.name, this.log, this.sightings, tally);
    this.applySetUp(station);
    this.stations.push(station);
    return (this.byAddress[address] = station);
  }

  /** A configured window binds the end that it was configured for, and says nothing about its peer. */
  private applySetUp({ address, flows }: Station): void {
    const settings = this.setUp?.find((station) => station.address === address);
    if (!settings?.role) return;
    flows[settings.role === 'primary' ? PRIMARY : SECONDARY].limit = {
      frames: settings.window,
      source: 'its configuration',
    };
  }
}
