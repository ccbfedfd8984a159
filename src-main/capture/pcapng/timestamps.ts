/** Turns the two halves of a 64-bit timestamp into whole microseconds. */
export type TimestampReader = (high: number, low: number) => number;

export const MICROSECONDS = 6;

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** The resolution is a negative power of ten, or of two if its top bit is set. */
export function timestampReader(resolution: number, offsetSeconds: number): TimestampReader {
  const ticksPerSecond = resolution & 0x80 ? 2 ** (resolution & 0x7f) : 10 ** resolution;
  const divisor = greatestCommonDivisor(ticksPerSecond, 1e6);
  const [us, ticks] = [1e6 / divisor, ticksPerSecond / divisor];
  // Nanoseconds since 1970 do not fit a double, so the high half is scaled apart from the low.
  const usPerHigh = Math.floor((2 ** 32 * us) / ticks);
  const restPerHigh = (2 ** 32 * us) % ticks;
  return (high, low) => {
    // zscope writes a time before the start, such as a logic analyzer's before its trigger, as a negative number.
    const upper = resolution === MICROSECONDS ? high | 0 : high;
    return offsetSeconds * 1e6 + upper * usPerHigh + Math.floor((upper * restPerHigh + low * us) / ticks);
  };
}
