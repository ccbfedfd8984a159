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

/**
 * Two-way simultaneous: the least time for a window from each sender. `answerMs` runs from the end of a frame to the end
 * of its acknowledgment.
 *
 * A secondary may speak only from a poll to its final, and only one poll may be outstanding. The bound takes it that
 * the secondary sends its final as soon as it has nothing more that it may send. NRM would let it keep its turn in
 * silence, but it cannot know that the primary will send more, and T1 and the other drops would pay for the guess.
 */
function simultaneousWindowMs({ window, sender }, { dataMs, acknowledgmentMs, answerMs }) {
  const lineMs = window * dataMs;
  // A secondary with data keeps its turn while acknowledgments keep its window open, and acknowledges as it goes. If
  // the window closes, the final costs a round trip of silence.
  if (sender !== 'primary') return lineMs >= dataMs + answerMs ? lineMs : lineMs + answerMs;
  // Otherwise only finals acknowledge. In each round some frames go up to the poll, which is on the last of them or in
  // a frame of its own, and some follow it. Those wait for the next round's final, so they share the window with all
  // of that round. The rule is the same forwards and backwards, so the best schedule repeats after two rounds.
  let leastFrameMs = Infinity;
  for (let upToPoll = 0; upToPoll <= window; upToPoll++) {
    for (let after = 0; upToPoll + after <= window; after++) {
      for (let afterNext = 0; afterNext <= after && upToPoll + after + afterNext <= window; afterNext++) {
        const roundMs = (following) => (upToPoll * dataMs || acknowledgmentMs) + Math.max(answerMs, following * dataMs);
        const eachMs = (roundMs(after) + roundMs(afterNext)) / (2 * upToPoll + after + afterNext);
        leastFrameMs = Math.min(leastFrameMs, eachMs);
      }
    }
  }
  return window * leastFrameMs;
}

/**
 * Bits of information a second, both ways together. `idealBps` is for a link without polls, which acknowledges each
 * frame at once; taking turns, that is no faster.
 */
function boundsOf(setUp) {
  const { rateBps, window, modulo, messageBytes, duplex, delayMs, sender } = setUp;
  const headerBytes = modulo === 8 ? 2 : 3;
  const dataMs = frameMs(headerBytes + messageBytes, rateBps);
  const acknowledgmentMs = frameMs(headerBytes, rateBps);
  const answerMs = acknowledgmentMs + 2 * delayMs;
  const senders = sender === 'both' ? 2 : 1;
  const bpsOf = (windowMs) => (senders * window * messageBytes * 8000) / windowMs;
  if (duplex === 'simultaneous') {
    return {
      boundBps: bpsOf(simultaneousWindowMs(setUp, { dataMs, acknowledgmentMs, answerMs })),
      idealBps: bpsOf(Math.max(window * dataMs, dataMs + answerMs)),
    };
  }
  // Taking turns, two senders acknowledge with their own I-frames.
  const boundBps = bpsOf(senders * window * dataMs + (senders === 1 ? answerMs : 2 * delayMs));
  return { boundBps, idealBps: boundBps };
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
  for (let count = 0; count < Math.min(WINDOWS * window, 10_000); count++) {
    for (const port of ports) if (sender === 'both' || sender === port.role) world.send(port, 0xc1, messageBytes);
  }
  // The time counts from the first I-frame, since an idle pause may come before it.
  const hasData = ({ frames }) => frames[0].length > messageBytes;
  world.runUntil(() => [...world.line.bursts.values()].some(hasData), Infinity);

  const startMs = clock.nowMs();
  world.runUntil(() => ledger.open === 0, Infinity);
  const delivered = ledger.messages.filter(({ status }) => status === 'IO_OK').length;
  const goodputBps = (delivered * messageBytes * 8000) / (clock.nowMs() - startMs);
  const { boundBps, idealBps } = boundsOf({ ...setUp, modulo });
  return { goodputBps, share: goodputBps / boundBps, shareOfIdeal: goodputBps / idealBps };
}
