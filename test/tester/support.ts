import { parseHex, toHex } from '../../src-shared/base/hex.ts';
import { parseFault } from '../../src-shared/tester/fault-text.ts';

export { settle } from '../conformance/virtual-time.ts';

export const utf8 = (text) => new TextEncoder().encode(text);
export const textOf = (bytes) => new TextDecoder().decode(bytes);

export const inject = (mux, port, text) => mux.portTools(port).injectFault(parseFault(text));

/**
 * An adapter whose far end is a function from each frame sent to its answers: hex, or `{ bytes, fcs, afterMs }`.
 * It keeps what it was asked to send.
 */
export function scriptedAdapter(clock, answer = () => [], info = {}) {
  let listener;
  const adapter = {
    info: { description: 'Script', startStop: false, canSend: { badFcs: true, abort: true }, ...info },
    frames: [],
    hex: () => adapter.frames.map(({ bytes }) => toHex(bytes)),
    async open(opened) {
      listener = opened;
      clock.after(0, () => listener?.event({ event: 'line-up' }));
    },
    send({ frames }) {
      adapter.frames.push(...frames.map((frame) => ({ ...frame, timeMs: clock.nowMs() })));
      clock.after(0, () => {
        for (const { bytes } of frames) listener?.sent({ bytes, fcs: 'good', timeMs: clock.nowMs() });
        listener?.drained();
        for (const reply of frames.flatMap(({ bytes }) => answer(bytes) ?? [])) {
          const { afterMs = 1, ...frame } = typeof reply === 'string' ? { bytes: parseHex(reply) } : reply;
          clock.after(afterMs, () => listener?.received({ fcs: 'good', ...frame, timeMs: clock.nowMs() }));
        }
      });
    },
    cancelSend() {},
    goDown: () => listener.event({ event: 'line-down', cause: 'unplugged' }),
    close: async () => void (listener = undefined),
  };
  return adapter;
}
