import { CABINET_RESPONSE_BIT, hasCabinetShape, isCabinetBus } from '../../src-shared/decode/protocols/cabinet.ts';
import { type FrameRecord, MIN_FRAME_BYTES, type PortRecord, isIntact } from '../../src-shared/frame/record.ts';
import type { AnalysisOptions } from './analyzer.ts';
import { type Annotations, RESPONSE, bitsOfProfile } from './annotations.ts';
import { DirectionFinder } from './direction/direction-finder.ts';
import { EchoFinder } from './echo-finder.ts';
import { ForeignFinder } from './foreign-finder.ts';
import { ModulusFinder } from './modulus-finder.ts';
import { ProfileFinder } from './profile-finder.ts';
import { LEAST_ROUTINE_FRAMES, type Run, addressIn, isRoutine } from './routine.ts';

const BUS_GUESSES = { ts2: 'read as a NEMA TS 2 cabinet bus', atc: 'read as an ATC cabinet bus' };

interface Station {
  modulus: ModulusFinder;
  /** The numbered frames that wait for the modulus to show, from `passed` on. */
  unproven: number[];
  passed: number;
}

/** Shifting the list for each frame would copy it each time. */
function passUnproven(station: Station): void {
  if (2 * ++station.passed < station.unproven.length) return;
  station.unproven.splice(0, station.passed);
  station.passed = 0;
}

/** Works out how the frames of one port are to be read: modulus, profile, echo and direction. */
export class PortReader {
  readonly guesses = new Set<string>();
  private readonly stations = new Array<Station | undefined>(256);
  readonly foreign = new ForeignFinder();
  private readonly profiles = new ProfileFinder();
  private readonly echoes = new EchoFinder();
  /** From the first frame that lacks a direction. */
  private directions: DirectionFinder | undefined;
  private lastFrame: FrameRecord | undefined;
  /** How far the last look ahead went, so that a run that a later stage cuts short is not looked over again. */
  private firstNotRoutine = 0;

  constructor(
    private readonly annotations: Annotations,
    private readonly options: AnalysisOptions,
  ) {}

  expect({ stations = [] }: PortRecord): void {
    for (const { address, modulo } of stations) this.station(address).modulus.expect(modulo);
  }

  /** Gives a frame the settings that are likeliest so far. */
  add(n: number, frame: FrameRecord): void {
    const { options } = this;
    const address = frame.bytes[0] ?? 0;
    const station = this.station(address);
    if (isIntact(frame) && frame.bytes.length > 1) {
      this.foreign.learn(n, frame.bytes);
      if (this.foreign.isForeign) return this.addForeign(n, frame);
      if (options.modulo === undefined) this.learnModulus(station, n, frame);
      this.profiles.learn(frame, options.modulo ?? station.modulus.modulo);
    }
    const profile = options.profile ?? this.profiles.profileOf(address);
    this.annotations.add(n, options.modulo ?? station.modulus.modulo, profile, frame.direction === 'response');
  }

  awaitsModulus(n: number, { bytes }: FrameRecord): boolean {
    const { unproven, passed } = this.stations[bytes[0] ?? 0]!;
    return passed < unproven.length && unproven[passed] === n;
  }

  /** Takes each frame in order, once its modulus is as sure as it will get. */
  direct(n: number, frame: FrameRecord): void {
    const { annotations } = this;
    if (annotations.isForeign(n)) return;
    if (this.awaitsModulus(n, frame)) passUnproven(this.stations[frame.bytes[0]!]!);
    const modulo = annotations.moduloOf(n);
    const profile = annotations.profileOf(n);
    if (isCabinetBus(profile)) {
      if (this.options.profile === undefined) this.guesses.add(BUS_GUESSES[profile]);
      const isResponse = hasCabinetShape(frame.bytes) && (frame.bytes[2]! & CABINET_RESPONSE_BIT) !== 0;
      return annotations.setDirection(n, frame.direction ?? (isResponse ? 'response' : 'command'));
    }
    if (isIntact(frame) && this.echoes.isEcho(frame, modulo)) return annotations.setEcho(n);

    if (frame.direction === undefined && !this.directions) {
      this.directions = new DirectionFinder(annotations);
      if (this.lastFrame) this.directions.startAfter(this.lastFrame, modulo);
    }
    this.lastFrame = frame;
    this.directions?.add(n, frame, modulo);
  }

  /** `add` and `direct` for routine frames that leave no doubt. Returns where in the batch they end. */
  readRoutine(run: Run): number {
    const { batch, firstN, from } = run;
    const { options, directions, echoes } = this;
    const hasDirections = batch.kind.directions !== 'none';
    const mayBeCabinetBus = this.profiles.mayBeCabinetBus || (options.profile && isCabinetBus(options.profile));
    if (
      mayBeCabinetBus ||
      this.foreign.isForeign ||
      options.modulo === 128 ||
      hasDirections === (directions !== undefined)
    )
      return from;
    if (this.firstNotRoutine <= firstN + from) this.firstNotRoutine = firstN + this.routineEnd(run);
    let end = echoes.firstPossibleEcho(batch, from, this.firstNotRoutine - firstN);
    if (end - from < LEAST_ROUTINE_FRAMES) return from;
    if (directions) end = directions.takeRoutine(batch, from, end);
    if (end === from) return from;
    this.annotateRoutine(run, end);
    echoes.passOver(batch, from, end);
    this.lastFrame = batch.record(end - 1);
    return end;
  }

  private routineEnd({ batch: { headers, starts, ends }, from, bits }: Run): number {
    const { stations } = this;
    const isGiven = this.options.modulo !== undefined;
    let at = from;
    for (let address = -1; at < from + bits.length && isRoutine(headers[at]!, ends[at]! - starts[at]!); at++) {
      if (address === addressIn(headers[at]!)) continue;
      const station = stations[(address = addressIn(headers[at]!))];
      if (station === undefined || !(isGiven || station.modulus.isSureOf8)) break;
    }
    return at;
  }

  private annotateRoutine({ batch, from, bits }: Run, to: number): void {
    const { profiles } = this;
    const { block, headers, starts, ends, isResponse } = batch;
    const asSna = bitsOfProfile(this.options.profile ?? 'sna');
    const asPlain = bitsOfProfile(this.options.profile ?? 'plain');
    for (let at = from; at < to; at++) {
      const address = addressIn(headers[at]!);
      const infoAt = starts[at]! + MIN_FRAME_BYTES;
      if (infoAt < ends[at]!) profiles.learnInformation(address, block, infoAt, ends[at]!, true);
      bits[at - from] = (profiles.carriesSna(address) ? asSna : asPlain) | (isResponse[at]! * RESPONSE);
    }
  }

  get isUndecided(): boolean {
    return this.directions?.isUndecided ?? false;
  }

  decideThrough(n: number): void {
    this.directions?.decideThrough(n);
  }

  private addForeign(n: number, { direction }: FrameRecord): void {
    this.annotations.add(n, this.options.modulo ?? 8, this.options.profile ?? 'plain', direction === 'response');
    this.annotations.setForeign(n);
  }

  private learnModulus(station: Station, n: number, { bytes, originalLength }: FrameRecord): void {
    const { modulus, unproven } = station;
    const isNumbered = (bytes[1]! & 3) !== 3;
    const before = modulus.modulo;
    if (originalLength === undefined) modulus.learn(bytes);
    if (isNumbered && modulus.modulo > before) this.guesses.add('modulo 128 was worked out from the frames');
    if (!modulus.isProven) {
      if (isNumbered) unproven.push(n);
    } else if (unproven.length > 0) {
      // SNRME says nothing about the frames before it.
      if (isNumbered)
        for (const earlier of unproven.slice(station.passed)) this.annotations.setModulo(earlier, modulus.modulo);
      unproven.length = station.passed = 0;
    }
  }

  private station(address: number): Station {
    return (this.stations[address] ??= { modulus: new ModulusFinder(), unproven: [], passed: 0 });
  }
}
