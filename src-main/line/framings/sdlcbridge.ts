// Mattis Lind's SDLCBridge: frames with their FCS and without flags, in which FF starts a command.
import { FCS_PRESET, FCS_SIZE, appendFcs, fcsRegister } from '../../../src-shared/frame/fcs.ts';
import { type LineEvent, type LineFrame, frameWithFcs } from '../../../src-shared/frame/record.ts';
import { type OutgoingFrame, abortedFrame } from '../outgoing-frame.ts';
import { FrameCollector } from './frame-collector.ts';
import type { ByteDeframer, DongleControl, DongleSettings, FrameHandler, Framing } from './framing.ts';

const ESCAPE = 0xff;
const CODES = {
  reset: 0xee,
  end: 0xef,
  rate: 0xf0,
  pinHigh: 0xf1,
  pinLow: 0xf2,
  readPin: 0xf3,
  level: 0xf4,
  abort: 0xfe,
};
const OUTPUTS = { cts: 0, dsr: 1, dcd: 2, ri: 3 };
const INPUTS = { dtr: 0, rts: 1 };
/** In the order of the rate command's argument. */
const RATES_BPS = [1, 10, 50, 150, 300, 600, 1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 64_000, 115_200];
/** The most that fits the dongle's 4,000 bytes with its FCS and flags, however many zeros are inserted. */
const MAX_SEND_BYTES = 3328;

function encode({ bytes, fcs, abort }: OutgoingFrame): Uint8Array {
  const encoded: number[] = [];
  for (const byte of abort ? bytes : appendFcs(bytes, fcs)) {
    if (byte === ESCAPE) encoded.push(ESCAPE);
    encoded.push(byte);
  }
  encoded.push(ESCAPE, abort ? CODES.abort : CODES.end);
  return new Uint8Array(encoded);
}

/**
 * The dongle puts its CRC register before the end mark, and does not escape it. Keeping the same register tells those
 * two bytes from data and commands.
 */
class BridgeDeframer implements ByteDeframer {
  private readonly frame: FrameCollector;
  private register = FCS_PRESET;
  /** Up to four bytes whose meaning is not yet known. */
  private readonly pending: number[] = [];

  constructor(
    onFrame: FrameHandler,
    private readonly onMessage?: (message: Uint8Array) => void,
  ) {
    this.frame = new FrameCollector(onFrame);
  }

  get midFrame(): boolean {
    return this.frame.midFrame;
  }

  push(bytes: Uint8Array): void {
    for (const byte of bytes) {
      this.pending.push(byte);
      for (let used = this.interpret(); used > 0; used = this.interpret()) this.pending.splice(0, used);
    }
  }

  interrupt(): void {
    for (const byte of this.pending.splice(0)) if (byte !== ESCAPE) this.frame.add(byte);
    this.finish(abortedFrame);
  }

  /** Acts on the first of the pending bytes, and says how many it used. */
  private interpret(): number {
    const { pending, register } = this;
    const [first, code, level] = pending;
    const ending = [register >> 8, register & 0xff, ESCAPE, CODES.end];
    if (!this.frame.isEmpty && pending.every((byte, index) => byte === ending[index])) {
      if (pending.length < ending.length) return 0;
      this.finish(frameWithFcs);
      return ending.length;
    }
    if (first === undefined) return 0;
    if (first !== ESCAPE) return this.add(first, 1);
    switch (code) {
      case undefined:
        return 0;
      case ESCAPE:
        return this.add(ESCAPE, 2);
      case CODES.level:
        if (level === undefined) return 0;
        this.onMessage?.(Uint8Array.of(level));
        return 3;
      case CODES.abort:
        this.finish(abortedFrame);
        return 2;
      case CODES.end:
        // The registers differ, so bytes went missing on the way here.
        this.finish((bytes) => frameWithFcs(bytes.length > FCS_SIZE ? bytes.subarray(0, -FCS_SIZE) : bytes));
        return 2;
      default:
        return this.add(first, 1);
    }
  }

  private add(byte: number, used: number): number {
    this.frame.add(byte);
    this.register = fcsRegister(Uint8Array.of(byte), 0, 1, this.register);
    return used;
  }

  private finish(judge: (bytes: Uint8Array) => LineFrame): void {
    this.register = FCS_PRESET;
    this.frame.finish(judge);
  }
}

/** The dongle plays the modem. Its RS-232 drivers invert, so a signal is on while its pin is low. */
class BridgeControl implements DongleControl {
  readonly greeting: Uint8Array;
  isReady = false;
  /** The answers to the open query. They do not name their pins, so only one query is open at a time. */
  private levels?: boolean[] = [];

  constructor(
    private readonly settings: DongleSettings,
    private readonly report: (event: LineEvent) => void,
  ) {
    const pins = Object.values(OUTPUTS).map((pin) => [pin === OUTPUTS.ri ? CODES.pinHigh : CODES.pinLow, pin]);
    // A command that another program left unfinished swallows the first reset.
    const setUp = [[CODES.reset], [CODES.reset], [CODES.rate, RATES_BPS.indexOf(settings.rateBps)]];
    this.greeting = commands([...setUp, ...(settings.isMonitor ? [] : pins), ...READ_INPUTS]);
  }

  query(): Uint8Array | undefined {
    if (this.levels) return undefined;
    this.levels = [];
    return commands(READ_INPUTS);
  }

  handle([level]: Uint8Array): void {
    if (this.levels?.push(level === 0) !== READ_INPUTS.length) return;
    const [dtr, rts] = this.levels;
    const { isMonitor, controlledRts } = this.settings;
    this.levels = undefined;
    this.isReady = true;
    const outputs = !isMonitor && { cts: true, dsr: true, dcd: true };
    // Controlled RTS changes with every frame, which sampling would show at random.
    this.report({ event: 'signals', signals: { dtr, ...(!controlledRts && { rts }), ...outputs } });
  }
}

const READ_INPUTS = Object.values(INPUTS).map((pin) => [CODES.readPin, pin]);

function commands(list: number[][]): Uint8Array {
  return new Uint8Array(list.flatMap((command) => [ESCAPE, ...command]));
}

export const sdlcbridgeFraming: Framing = {
  label: 'SDLCBridge',
  startStop: false,
  carriesFcs: true,
  canSend: { badFcs: true, abort: true },
  maxSendBytes: MAX_SEND_BYTES,
  dongle: {
    takesCommandsOverTcp: true,
    canTap: false,
    otherRates: (rateBps) => (RATES_BPS.includes(rateBps) ? undefined : RATES_BPS.join(', ')),
    createControl: (settings, report) => new BridgeControl(settings, report),
  },
  encode,
  createDeframer: (onFrame, onMessage) => new BridgeDeframer(onFrame, onMessage),
};
