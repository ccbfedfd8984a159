// RetroCoreLabs' HDLCGW and RC422Dev: octet-stuffed frames with their FCS, and control frames for the dongle itself.
import { concatBytes } from '../../../src-shared/base/bytes.ts';
import { FCS_SIZE, appendFcs, fcsRegister } from '../../../src-shared/frame/fcs.ts';
import { type LineEvent, frameWithFcs } from '../../../src-shared/frame/record.ts';
import type { DongleControl, DongleSettings, Framing } from './framing.ts';
import { Unstuffer, stuff } from './octet-stuffing.ts';

const CONTROL_ADDRESS = 0xfe;
/** Address, type, request id and flags. */
const HEADER_BYTES = 4;
const TO_DONGLE = { hello: 0x01, command: 0x02, logLevel: 0x03, counterPeriod: 0x04 };
const FROM_DONGLE = { hello: 0x81, log: 0x83, counters: 0x84 };
const LOG_WARNINGS = 2;
/** A log message starts with its level and a time. */
const LOG_TEXT_OFFSET = 5;
const COUNTER_PERIOD_MS = 250;
const COUNTER_OFFSETS = { sentBad: 8, receivedBad: 24 };
const RATES_BPS = { lowest: 9600, highest: 983_000 };

/** Escaping control characters keeps ESC ESC ESC from opening the dongle's text console. */
const stuffed = (bytes: Uint8Array): Uint8Array => stuff(bytes, { escapeBelow: 0x20 });

/** A control frame ends in the CRC register as it stands, which no frame with a good FCS can. */
function isControlFrame(bytes: Uint8Array): boolean {
  return bytes[0] === CONTROL_ADDRESS && bytes.length >= HEADER_BYTES + FCS_SIZE && fcsRegister(bytes) === 0;
}

function controlFrame([type, payload]: [number, ArrayLike<number>], index: number): Uint8Array {
  const bytes = concatBytes([[CONTROL_ADDRESS, type, index + 1, 0], payload]);
  return stuffed(appendFcs(bytes, fcsRegister(bytes)));
}

class GatewayControl implements DongleControl {
  readonly greeting: Uint8Array;
  isReady = false;
  maxSendBytes?: number;
  private counters?: typeof COUNTER_OFFSETS;
  /** The counters lump aborts with bad frames. Only the log tells them apart. */
  private abortsLogged = 0;

  constructor(
    { rateBps, isMonitor }: DongleSettings,
    private readonly report: (event: LineEvent) => void,
  ) {
    // In loopback the dongle would itself send whatever it hears.
    const commands = [...(isMonitor ? [] : [`BAUD ${rateBps}`, 'CLOCK ON']), 'LOOPBACK OFF'];
    const requests: [number, ArrayLike<number>][] = [
      [TO_DONGLE.hello, []],
      ...commands.map((text): [number, Uint8Array] => [TO_DONGLE.command, new TextEncoder().encode(text)]),
      [TO_DONGLE.logLevel, [LOG_WARNINGS]],
      [TO_DONGLE.counterPeriod, [COUNTER_PERIOD_MS & 0xff, COUNTER_PERIOD_MS >> 8]],
    ];
    this.greeting = concatBytes(requests.map(controlFrame));
  }

  handle(message: Uint8Array): void {
    const payload = message.subarray(HEADER_BYTES, -FCS_SIZE);
    const textFrom = (offset: number): string => new TextDecoder().decode(payload.subarray(offset));
    if (message[1] === FROM_DONGLE.hello) {
      const longest = /^maxframe=(\d+)/m.exec(textFrom(1))?.[1];
      this.maxSendBytes = longest === undefined ? undefined : Number(longest) - FCS_SIZE;
      this.isReady = true;
    } else if (message[1] === FROM_DONGLE.log) {
      if (/\babort/i.test(textFrom(LOG_TEXT_OFFSET))) this.abortsLogged++;
    } else if (message[1] === FROM_DONGLE.counters && payload.length >= COUNTER_OFFSETS.receivedBad + 4) {
      this.compareCounters(new DataView(payload.buffer, payload.byteOffset, payload.length));
    }
  }

  private compareCounters(view: DataView): void {
    const sentBad = view.getUint32(COUNTER_OFFSETS.sentBad, true);
    const receivedBad = view.getUint32(COUNTER_OFFSETS.receivedBad, true);
    // The dongle counts from when it was switched on.
    const before = this.counters ?? { sentBad, receivedBad };
    const [unsent, damaged] = [sentBad - before.sentBad, receivedBad - before.receivedBad];
    const aborted = Math.min(this.abortsLogged, damaged);
    this.counters = { sentBad, receivedBad };
    this.abortsLogged = 0;
    if (aborted > 0) this.report({ event: 'frames-discarded', count: aborted, cause: 'aborted' });
    if (damaged > aborted) this.report({ event: 'frames-discarded', count: damaged - aborted, cause: 'bad-fcs' });
    if (unsent > 0) this.report({ event: 'frames-lost', count: unsent, cause: 'the HDLCGW had no room to send them' });
  }
}

export const hdlcgwFraming: Framing = {
  label: 'HDLCGW',
  startStop: false,
  carriesFcs: true,
  canSend: { badFcs: true, abort: false },
  dongle: {
    takesCommandsOverTcp: false,
    canTap: true,
    otherRates: (rateBps) =>
      rateBps < RATES_BPS.lowest || rateBps > RATES_BPS.highest
        ? `${RATES_BPS.lowest} to ${RATES_BPS.highest}`
        : undefined,
    createControl: (settings, report) => new GatewayControl(settings, report),
  },
  refusal: ({ bytes, fcs }) =>
    fcs !== undefined && isControlFrame(appendFcs(bytes, fcs))
      ? 'the HDLCGW would take it for a command. Choose another bad FCS'
      : undefined,
  encode: ({ bytes, fcs }) => stuffed(appendFcs(bytes, fcs)),
  createDeframer: (onFrame, onMessage) =>
    new Unstuffer(onFrame, (bytes) => (isControlFrame(bytes) ? void onMessage?.(bytes) : frameWithFcs(bytes))),
};
