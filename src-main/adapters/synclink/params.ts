// MGSL_PARAMS and the values that Linux's `synclink.h` and Windows's `Mghdlc.h` have in common.
import koffi, { type TypeObject } from 'koffi';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { ClockSource, PortPlan } from './port-plan.ts';

export const MGSL = {
  MGSL_MODE_HDLC: 2,
  HDLC_FLAG_RXC_RXCPIN: 0,
  HDLC_FLAG_RXC_TXCPIN: 0x8000,
  HDLC_FLAG_RXC_BRG: 0x0200,
  HDLC_FLAG_RXC_DPLL: 0x0100,
  HDLC_FLAG_TXC_TXCPIN: 0,
  HDLC_FLAG_TXC_RXCPIN: 0x0008,
  HDLC_FLAG_TXC_BRG: 0x0800,
  HDLC_FLAG_TXC_DPLL: 0x0400,
  HDLC_FLAG_DPLL_DIV8: 0x1000,
  HDLC_ENCODING_NRZ: 0,
  HDLC_ENCODING_NRZI_SPACE: 3,
  HDLC_CRC_NONE: 0,
  HDLC_CRC_16_CCITT: 1,
  HDLC_PREAMBLE_LENGTH_32BITS: 2,
  HDLC_PREAMBLE_PATTERN_NONE: 0,
  HDLC_PREAMBLE_PATTERN_FLAGS: 2,
  HDLC_TXIDLE_FLAGS: 0,
  HDLC_TXIDLE_ONES: 3,
  MGSL_INTERFACE_RS232: 1,
  MGSL_INTERFACE_V35: 2,
  MGSL_INTERFACE_RS422: 3,
} as const;

export const IDLE_MODES = { flags: MGSL.HDLC_TXIDLE_FLAGS, ones: MGSL.HDLC_TXIDLE_ONES };
export const INTERFACES = {
  rs232: MGSL.MGSL_INTERFACE_RS232,
  v35: MGSL.MGSL_INTERFACE_V35,
  rs422: MGSL.MGSL_INTERFACE_RS422,
};

const CLOCK_FLAGS: Record<ClockSource, { receive: number; transmit: number }> = {
  rxc: { receive: MGSL.HDLC_FLAG_RXC_RXCPIN, transmit: MGSL.HDLC_FLAG_TXC_RXCPIN },
  txc: { receive: MGSL.HDLC_FLAG_RXC_TXCPIN, transmit: MGSL.HDLC_FLAG_TXC_TXCPIN },
  internal: { receive: MGSL.HDLC_FLAG_RXC_BRG, transmit: MGSL.HDLC_FLAG_TXC_BRG },
  recovered: { receive: MGSL.HDLC_FLAG_RXC_DPLL, transmit: MGSL.HDLC_FLAG_TXC_DPLL },
};

const BASE_CLOCK_HZ = 14_745_600;
const HIGHEST_DIVISOR = 65_536;
const NO_ADDRESS_FILTER = 0xff;
/** Further from the line's rate than this, a recovered clock slips in a run of ones. */
const RECOVERY_TOLERANCE = 0.02;

/** Where the drivers differ. */
export interface Dialect {
  layout: TypeObject;
  /** What `crc_type` needs for bad frames to be delivered, and every frame with its FCS. */
  keepBadFrames: number;
  /** Clock recovery can sample 8 times a bit as well as 16. */
  samplesBy8: boolean;
}

/** `long` is the C type of the wide fields: 8 bytes on 64-bit Linux, and always 4 on Windows. */
export function paramsLayout(long: 'ulong' | 'uint32'): TypeObject {
  return koffi.struct({
    mode: long,
    loopback: 'uint8',
    flags: 'uint16',
    encoding: 'uint8',
    clock_speed: long,
    addr_filter: 'uint8',
    crc_type: 'uint16',
    preamble_length: 'uint8',
    preamble: 'uint8',
    data_rate: long,
    data_bits: 'uint8',
    stop_bits: 'uint8',
    parity: 'uint8',
  });
}

/** The structure's bytes, and the rate that they bring about. */
export function encodeParams(plan: PortPlan, dialect: Dialect): { params: Buffer; rateBps: number } {
  const sources = [plan.receiveClock, plan.transmitClock];
  const recovers = sources.includes('recovered');
  const generates = recovers || sources.includes('internal');
  const by8 = recovers && dialect.samplesBy8 && BASE_CLOCK_HZ % (16 * plan.rateBps) !== 0;
  // A far end that recovers its clock needs some edges first, if the line has been still.
  const leadsIn = recovers && (plan.idle === 'ones' || plan.rts === 'sending');
  const params = Buffer.alloc(dialect.layout.size);
  koffi.encode(params, dialect.layout, {
    mode: MGSL.MGSL_MODE_HDLC,
    loopback: Number(plan.loopback),
    flags:
      CLOCK_FLAGS[plan.receiveClock].receive |
      CLOCK_FLAGS[plan.transmitClock].transmit |
      (by8 ? MGSL.HDLC_FLAG_DPLL_DIV8 : 0),
    encoding: plan.encoding === 'nrzi' ? MGSL.HDLC_ENCODING_NRZI_SPACE : MGSL.HDLC_ENCODING_NRZ,
    clock_speed: generates ? plan.rateBps : 0,
    addr_filter: NO_ADDRESS_FILTER,
    crc_type: plan.softwareFcs ? MGSL.HDLC_CRC_NONE : MGSL.HDLC_CRC_16_CCITT | dialect.keepBadFrames,
    preamble_length: MGSL.HDLC_PREAMBLE_LENGTH_32BITS,
    preamble: leadsIn ? MGSL.HDLC_PREAMBLE_PATTERN_FLAGS : MGSL.HDLC_PREAMBLE_PATTERN_NONE,
    // The rest is for start/stop lines, and holds the drivers' defaults.
    data_rate: 9600,
    data_bits: 8,
    stop_bits: 1,
    parity: 0,
  });
  return { params, rateBps: generates ? generatedRate(plan.rateBps, recovers ? (by8 ? 8 : 16) : 1) : plan.rateBps };
}

/** The drivers divide the base clock by a whole number, and round to the slower rate. */
function generatedRate(wantedBps: number, samplesPerBit: number): number {
  const fastestBps = BASE_CLOCK_HZ / samplesPerBit;
  const divisor = Math.ceil(fastestBps / wantedBps);
  if (divisor > HIGHEST_DIVISOR) {
    const slowestBps = Math.ceil(fastestBps / HIGHEST_DIVISOR);
    throw new UserError(`its own clock goes no slower than ${slowestBps} bit/s. Use that, or clock=external`);
  }
  const rateBps = Math.round(fastestBps / divisor);
  if (samplesPerBit > 1 && rateBps < wantedBps * (1 - RECOVERY_TOLERANCE)) {
    throw new UserError(
      `it cannot recover a clock of ${wantedBps} bit/s; the next rate below is ${rateBps}. ` +
        `Wire the line's clock to RxC and use clock=external`,
    );
  }
  return rateBps;
}
