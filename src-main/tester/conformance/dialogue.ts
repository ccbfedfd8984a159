// Our end of a test: sends a case's frames, and holds each frame of the device to the rules that always apply.
import { hexByte, toSpacedHex } from '../../../src-shared/base/hex.ts';
import { infoOf, parseControl } from '../../../src-shared/frame/control.ts';
import { ALL_STATIONS_ADDRESS, type Modulo, isIntact } from '../../../src-shared/frame/record.ts';
import { DEFAULT_POLL_WAIT_MS, DEFAULT_T1_MS, type DeviceSettings } from '../../../src-shared/tester/conformance.ts';
import type { TestFrame, TestLine } from '../test-line.ts';
import { Mismatch } from './case.ts';
import { Counts } from './counts.ts';
import { checkSendable, encode } from './encode.ts';
import type { Frame } from './frames.ts';
import { Transcript } from './transcript.ts';
import { type Heard, Turn, checkForm, nameOf } from './turn.ts';

/** Twice the largest window. */
const LONGEST_TURN_FRAMES = 256;

export class Dialogue {
  readonly transcript = new Transcript();
  /** The device's latest turn. A primary's is forgotten once we have answered it. */
  turn = new Turn();
  lastSent: TestFrame[] = [];
  counts: Counts;
  isConnected = false;
  /** We have told the device RNR, and mean to go on doing so. */
  weAreBusy = false;
  /** What the case has measured. */
  note?: string;
  /** Damaged frames received in all. */
  damagedCount = 0;
  private isLenient = false;
  private coming = new Turn();

  constructor(
    readonly line: TestLine,
    readonly device: DeviceSettings,
  ) {
    this.counts = new Counts(device.modulo ?? 8);
  }

  get t1Ms(): number {
    return this.device.t1Ms ?? DEFAULT_T1_MS;
  }

  get testsPrimary(): boolean {
    return this.device.role === 'primary';
  }

  /** How long the device may take to start its turn. */
  get turnWaitMs(): number {
    return this.testsPrimary ? (this.device.pollWaitMs ?? DEFAULT_POLL_WAIT_MS) : this.t1Ms;
  }

  nowMs(): number {
    return this.line.clock.nowMs();
  }

  /** Starts the counts again, as the mode is set or given up. */
  setMode(isConnected: boolean, modulo: Modulo = this.counts.modulo): void {
    this.isConnected = isConnected;
    this.weAreBusy = false;
    this.counts = new Counts(modulo, this.device.window);
  }

  /** While a state is set up, the device is not blamed for what an earlier case left behind. */
  async leniently<T>(work: () => Promise<T>): Promise<T> {
    const wasLenient = this.isLenient;
    this.isLenient = true;
    try {
      return await work();
    } finally {
      this.isLenient = wasLenient;
    }
  }

  /** Sends frames, with P or F on the last if `handOver`. */
  async say(frames: readonly Frame[], handOver = false): Promise<void> {
    for (const frame of frames) checkSendable(frame, this.line.info);
    const encoded = frames.map((frame, i) =>
      encode(frame, handOver && i === frames.length - 1, this.counts, this.device),
    );
    // After the numbering, so that N(R) acknowledges only frames that the case has seen.
    this.catchUp();
    if (handOver) this.turn = new Turn();
    this.lastSent = await this.line.send(encoded);
    for (const frame of this.lastSent) this.transcript.add(frame, 'tester', this.counts.modulo);
  }

  /** Collects the device's frames up to its P or F. */
  async listen(waitMs = this.turnWaitMs): Promise<Turn> {
    const turn = this.coming;
    turn.waitMs = waitMs;
    let dueMs = this.nowMs() + waitMs;
    for (let count = 0; !turn.last;) {
      const frame = await this.line.next(Math.max(0, dueMs - this.nowMs()));
      if (!frame) break;
      const isOurs = this.take(frame, turn);
      // A primary may talk to other stations for ever without coming to ours.
      if (!isOurs && this.testsPrimary) {
        if (this.nowMs() > dueMs) break;
      } else if (++count > LONGEST_TURN_FRAMES) {
        turn.mismatch ??= new Mismatch('P or F', `${count} frames without it`, 'A station ends its turn with P or F.');
        break;
      } else dueMs = this.nowMs() + waitMs;
    }
    this.coming = new Turn();
    this.turn = turn;
    if (turn.mismatch && !this.isLenient) throw turn.mismatch;
    return turn;
  }

  /** Gives the device the turn, and collects what it sends. */
  async exchange(...frames: Frame[]): Promise<Turn> {
    await this.say(frames, true);
    return this.listen();
  }

  /** Takes what came since the device's turn ended. A primary may send then, and a secondary may not. */
  private catchUp(): void {
    const turn = this.testsPrimary ? this.coming : new Turn();
    for (const frame of this.line.takeUnread()) this.take(frame, turn);
    // If the primary has polled again meanwhile, our next final answers that poll.
    turn.last = undefined;
    if (this.isLenient) turn.mismatch = undefined;
    else if (!this.testsPrimary && turn.frames[0]) {
      const rule = 'A secondary sends only when it is polled, and stops at its frame with F.';
      throw new Mismatch('silence until the next poll', nameOf(turn.frames[0]), rule);
    }
  }

  /** Says whether the frame is one of the device's turn. */
  private take(frame: TestFrame, turn: Turn): boolean {
    this.transcript.add(frame, 'device', this.counts.modulo);
    if (!isIntact(frame)) {
      this.damagedCount++;
      turn.damagedCount++;
      return false;
    }
    try {
      if (!this.isForUs(frame, turn)) return false;
      this.judge(frame, turn);
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      turn.mismatch ??= error;
    }
    return true;
  }

  private isForUs({ bytes }: TestFrame, turn: Turn): boolean {
    const address = bytes[0]!;
    if (address === this.device.address) return true;
    const isToAll = address === ALL_STATIONS_ADDRESS;
    if (this.testsPrimary && isToAll && parseControl(bytes, 8, 'command')?.type === 'XID') return true;
    turn.otherAddresses.add(address);
    // Another station on the line may answer what we sent to its address.
    if (this.testsPrimary || (!isToAll && this.lastSent.some((sent) => sent.bytes[0] === address))) return false;
    const rule = "A response carries the secondary's own address.";
    throw new Mismatch(`address ${hexByte(this.device.address)}`, `address ${hexByte(address)}`, rule);
  }

  private judge(frame: TestFrame, turn: Turn): void {
    const control = parseControl(frame.bytes, this.counts.modulo, frame.direction);
    if (!control) {
      const rule = 'In modulo 128, I- and S-frames have two control bytes.';
      throw new Mismatch('two control bytes', toSpacedHex(frame.bytes), rule);
    }
    const heard: Heard = { frame, control, info: infoOf(frame.bytes, control) };
    turn.frames.push(heard);
    if (control.pf) turn.last = heard;
    checkForm(heard);
    if (this.isConnected && control.format !== 'U') heard.index = this.counts.take(control, heard.info);
  }
}
