// A log's TX, an arrow or a probe tells who sent a frame, but not whether that end is the primary. The frames tell.
import { type Control, isDefined, parseControl } from '../../../src-shared/frame/control.ts';
import {
  ALL_STATIONS_ADDRESS,
  type CaptureRecord,
  type Direction,
  type FrameRecord,
  type RecordSink,
  isIntact,
  opposite,
} from '../../../src-shared/frame/record.ts';
import type { ReadSettings } from '../../../src-shared/frame/reading.ts';
import { likelySnaDirection } from '../../analysis/sna-signs.ts';
import { looksLikeCabinetFrame } from './frame-signs.ts';
import type { Side } from './importer.ts';
import type { ReadingNotes } from './reading-notes.ts';

const SAMPLE_RECORDS = 1024;
const MAX_SIDES = 64;
const CABINET_RESPONSE_TYPES = 128;

/** How strongly each sign speaks for a side being the primary. */
const WEIGHT = { statedDirection: 15, oneWayFrame: 10, usualWay: 3, leads: 2, slower: 1, speaksFirst: 0.5 };
/** With less in its favour, a direction is marked as inferred. */
const CERTAIN = WEIGHT.oneWayFrame;

interface Sent {
  frame: FrameRecord;
  side: Side;
}

export class SideFinder {
  private readonly held: { record: CaptureRecord; side: Side | undefined }[] = [];
  private directions: Map<Side, Direction> | undefined;
  /** The only side so far, where that said nothing. The question opens again when another speaks. */
  private loneSide: Side | undefined;
  private isCertain = true;
  private readonly swapSides: boolean;
  private readonly given: Direction | undefined;

  constructor(
    private readonly sink: RecordSink,
    private readonly notes: ReadingNotes,
    { swapSides = false, direction }: ReadSettings,
  ) {
    this.swapSides = swapSides;
    this.given = direction;
  }

  /** Whether frames without a side would come out as they went in, and in their turn. */
  get mayBeBypassed(): boolean {
    return this.held.length === 0 && this.given === undefined;
  }

  write(record: CaptureRecord, side: Side | undefined): void {
    if (this.given && record.kind === 'frame') {
      record.direction = this.given;
      if (record.directionInferred) delete record.directionInferred;
      return this.sink.write(record);
    }
    if (this.loneSide !== undefined && side !== undefined && side !== this.loneSide) {
      this.directions = this.loneSide = undefined;
    }
    if (this.directions || (side === undefined && this.held.length === 0)) this.pass(record, side);
    else if (this.held.push({ record, side }) >= SAMPLE_RECORDS) this.flush();
  }

  /** Decides by the frames so far, and passes them on. */
  flush(): void {
    if (this.held.length === 0) return;
    this.decide(
      this.held.flatMap(({ record, side }) => (record.kind === 'frame' && side ? { frame: record, side } : [])),
    );
    for (const { record, side } of this.held.splice(0)) this.pass(record, side);
  }

  private decide(sample: readonly Sent[]): void {
    const directions = (this.directions = new Map<Side, Direction>());
    const scores = scoresOf(sample);
    const [first] = sample;
    // One mark on the frames of both ends, such as the > of a quoted mail, says nothing.
    if (scores.size === 1 && !first!.frame.direction && !goesOneWay(sample)) return void (this.loneSide = first!.side);

    for (const [side, score] of scores) directions.set(side, score > 0 !== this.swapSides ? 'command' : 'response');
    this.isCertain = this.swapSides || [...scores.values()].every((score) => Math.abs(score) >= CERTAIN);
    this.notes.used({ swapSides: this.swapSides });
    if (first!.frame.direction === directions.get(first!.side)) return;
    const primaries = [...directions].flatMap(([side, direction]) => (direction === 'command' ? side : []));
    const whose = primaries.length > 0 ? `primary's frames are those ${primaries.join(' or ')}` : undefined;
    const doubt = this.isCertain ? '' : ', by slight evidence (--swap-sides)';
    this.notes.guessed(`the ${whose ?? `secondary's frames are those ${first!.side}`}${doubt}`);
  }

  private pass(record: CaptureRecord, side: Side | undefined): void {
    const direction = side === undefined ? undefined : this.directionOf(side);
    if (direction && record.kind === 'frame') {
      record.direction = direction;
      if (!this.isCertain) record.directionInferred = true;
    }
    this.sink.write(record);
  }

  /** A side that first speaks after the decision is the other end, if only one was known. */
  private directionOf(side: Side): Direction | undefined {
    const directions = this.directions!;
    if (directions.size === 1 && !directions.has(side)) directions.set(side, opposite([...directions.values()][0]!));
    return directions.get(side);
  }
}

/** Above 0 for a primary. What speaks for one side speaks against the side that it talks to. */
function scoresOf(sample: readonly Sent[]): Map<Side, number> {
  const sides = [...new Set(sample.map(({ side }) => side))].slice(0, MAX_SIDES);
  const scores = new Map(sides.map((side) => [side, 0]));
  const delays = new Map<Side, number[]>(sides.map((side) => [side, []]));
  let peer = sides[1];
  const vote = (side: Side, weight: number): void => {
    if (scores.has(side)) scores.set(side, scores.get(side)! + weight);
    if (peer !== undefined && peer !== side && scores.has(peer)) scores.set(peer, scores.get(peer)! - weight);
  };

  sample.forEach(({ frame, side }, i) => {
    const previous = sample[i - 1];
    if (!previous) vote(side, frame.direction ? signed(frame.direction, WEIGHT.statedDirection) : WEIGHT.speaksFirst);
    else if (previous.side !== side) peer = previous.side;
    vote(side, ownEvidence(frame));
    if (!previous || !isIntact(frame) || !isIntact(previous.frame)) return;

    const handedOver = controlOf(previous.frame)?.pf === true;
    const [address, previousAddress] = [frame.bytes[0], previous.frame.bytes[0]];
    // Only a primary turns to another station, or speaks again when nobody answers.
    const turnsAway = address !== previousAddress && previousAddress !== ALL_STATIONS_ADDRESS;
    if (turnsAway || (handedOver && previous.side === side)) vote(side, WEIGHT.leads);
    else if (handedOver) delays.get(side)?.push(frame.timeUs - previous.frame.timeUs);
  });

  // An answer follows its poll sooner than the next poll follows the answer.
  const [one, other] = sides.map((side) => median(delays.get(side)!));
  peer = sides[1];
  if (one! > 1.5 * other!) vote(sides[0]!, WEIGHT.slower);
  else if (other! > 1.5 * one!) vote(sides[0]!, -WEIGHT.slower);
  return scores;
}

function goesOneWay(sample: readonly Sent[]): boolean {
  const signs = sample.map(({ frame }) => ownEvidence(frame));
  return signs.some((sign) => sign > 0) !== signs.some((sign) => sign < 0);
}

function ownEvidence(frame: FrameRecord): number {
  const { bytes } = frame;
  const control = controlOf(frame);
  if (!control || !isIntact(frame)) return 0;
  if (looksLikeCabinetFrame(bytes))
    return bytes[2]! < CABINET_RESPONSE_TYPES ? WEIGHT.oneWayFrame : -WEIGHT.oneWayFrame;
  if (bytes[0] === ALL_STATIONS_ADDRESS) return WEIGHT.usualWay;
  if (control.format === 'I') return signed(likelySnaDirection(bytes, 1 + control.size), WEIGHT.usualWay);
  // DISC and SIM share their codes with the rarer RD and RIM.
  if (control.type === 'RD' || control.type === 'RIM') return WEIGHT.usualWay;
  return (
    (Number(isDefined(control.type, 'command')) - Number(isDefined(control.type, 'response'))) * WEIGHT.oneWayFrame
  );
}

const controlOf = ({ bytes }: FrameRecord): Control | undefined => parseControl(bytes, 8, 'response');
const signed = (way: Direction | undefined, weight: number): number =>
  way ? (way === 'command' ? weight : -weight) : 0;
const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1] ?? NaN;
