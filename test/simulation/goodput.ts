// How much of what a clean line could carry the stations really carry.
import { frameMs } from './scenario.ts';
import { plainWorld } from './world.ts';

const SET_UP = {
  rateBps: 64_000,
  window: 7,
  messageBytes: 256,
  /** `half`, `full` or `simultaneous`. */
  duplex: 'half',
  /** One way. */
  delayMs: 0,
  /** `primary`, `secondary` or `both`. */
  sender: 'primary',
};

/** Enough that the start and the end of the transfer cost little. */
const WINDOWS = 400;

/** Bits of information a second, both ways together, that no stations could beat. */
function boundBps({ rateBps, window, modulo, messageBytes, duplex, delayMs, sender }) {
  const headerBytes = modulo === 8 ? 2 : 3;
  const dataMs = frameMs(headerBytes + messageBytes, rateBps);
  const acknowledgmentMs = frameMs(headerBytes, rateBps);
  const senders = sender === 'both' ? 2 : 1;
  // The time for a window from each sender. Taking turns, two senders acknowledge with their own I-frames.
  const windowMs =
    duplex === 'simultaneous'
      ? Math.max(window * dataMs, dataMs + acknowledgmentMs + 2 * delayMs)
      : senders * window * dataMs + (senders === 1 ? acknowledgmentMs : 0) + 2 * delayMs;
  return (senders * window * messageBytes * 8000) / windowMs;
}

/** Takes any of the keys of SET_UP. A window above 7 runs in modulo 128. `share` is the goodput over the bound. */
export function measureGoodput(changes = {}) {
  const setUp = { ...SET_UP, ...changes };
  const { window, messageBytes, sender, rateBps, delayMs } = setUp;
  const modulo = window > 7 ? 128 : 8;
  const t1Ms = 1000 + 4 * (delayMs + frameMs(messageBytes, rateBps));
  const world = plainWorld({ ...setUp, modulo, t1Ms, longestMessage: messageBytes });
  const { ports, ledger, clock } = world;
  for (const port of ports) port.enableAll();
  world.runUntil(() => ports.every((port) => port.allUp), Infinity);

  const startMs = clock.nowMs();
  for (let count = 0; count < Math.min(WINDOWS * window, 10_000); count++) {
    for (const port of ports) if (sender === 'both' || sender === port.role) world.send(port, 0xc1, messageBytes);
  }
  world.runUntil(() => ledger.open === 0, Infinity);
  const delivered = ledger.messages.filter(({ status }) => status === 'IO_OK').length;
  const goodputBps = (delivered * messageBytes * 8000) / (clock.nowMs() - startMs);
  const bound = boundBps({ ...setUp, modulo });
  return { goodputBps, boundBps: bound, share: goodputBps / bound };
}
