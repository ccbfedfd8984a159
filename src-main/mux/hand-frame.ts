// Sends one frame between the stations' own, and gathers what arrives next.
import type { CancelTimer, Clock } from '../../src-shared/base/clock.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import type { OutgoingFrame, SeenFrame } from '../adapters/adapter.ts';
import type { HandFrameOptions, HandFrameResult } from './contract.ts';
import type { LineUser, SharedLine } from './shared-line.ts';

/** Past the time of the frame itself. */
const BLOCKAGE_MS = 5000;
const MOST_HEARD_FRAMES = 128;

export interface HandLine {
  line: SharedLine;
  clock: Clock;
  endsTurn: (frame: SeenFrame) => boolean;
}

export function sendByHand(
  { line, clock, endsTurn }: HandLine,
  frame: OutgoingFrame,
  goAhead: boolean,
  { listenMs = 0, signal }: HandFrameOptions,
): Promise<HandFrameResult> {
  const { description, rateBps = Infinity } = line.adapter().info;
  // Escapes can double a frame, and start and stop bits add a quarter.
  const limitMs = BLOCKAGE_MS + (frame.bytes.length * 20 * 1000) / rateBps;
  return new Promise((resolve, reject) => {
    const result: HandFrameResult = { sent: [], heard: [] };
    let hasLeft = false;
    let cancelTimer: CancelTimer = clock.after(limitMs, checkBlockage);
    const user: LineUser = {
      mark: 'sent by hand',
      sent: (seen) => result.sent.push(seen),
      drained() {
        hasLeft = true;
        cancelTimer();
        cancelTimer = clock.after(listenMs, finish);
      },
      received(seen) {
        if (hasLeft && listenMs > 0 && (result.heard.push(seen) === MOST_HEARD_FRAMES || endsTurn(seen))) finish();
      },
      event(event) {
        if (event.event === 'line-down') finish(`${description} went down: ${event.cause}`);
      },
    };

    function checkBlockage(): void {
      // Another user's transmission has its own limit.
      if (line.sender && line.sender !== user) return void (cancelTimer = clock.after(limitMs, checkBlockage));
      line.cancel(user);
      finish(`${description} could not send: check the cable, the clock and CTS`);
    }

    function interrupt(): void {
      finish('it was interrupted');
    }

    function finish(cause?: string): void {
      cancelTimer();
      signal?.removeEventListener('abort', interrupt);
      line.users.delete(user);
      line.forget(user);
      if (hasLeft || result.sent.length > 0) resolve(result);
      else reject(new UserError(`the frame may not have left, as ${cause}`));
    }

    signal?.addEventListener('abort', interrupt);
    line.users.add(user);
    line.send(user, { frames: [frame], goAhead });
  });
}
