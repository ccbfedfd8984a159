// The published Mux, made of the calls that a mux offers to programs, whether in this process or over the socket.
import { UserError } from '../../src-shared/base/user-error.ts';
import type { TerminalRequest } from '../../src-shared/status/snapshot.ts';
import type { ProgramService, SentDelivery } from '../hosts/control/program-service.ts';
import { MAX_MESSAGE_BYTES } from '../mux/contract.ts';
import type { Delivery, Mux } from './contract.ts';

type Calls = {
  [Name in keyof ProgramService]: (
    ...args: Parameters<ProgramService[Name]>
  ) => ReturnType<ProgramService[Name]> | Promise<Awaited<ReturnType<ProgramService[Name]>>>;
};

const bytesOf = (base64: string): Uint8Array => new Uint8Array(Buffer.from(base64, 'base64'));

function deliveryOf(sent: SentDelivery): Delivery {
  if (sent.kind === 'message') return { ...sent, data: bytesOf(sent.data) };
  const { frmr, ...status } = sent;
  return frmr === undefined ? status : { ...status, frmr: bytesOf(frmr) };
}

export function muxOver(calls: Calls, close: () => Promise<void>): Mux {
  let closed: Promise<void> | undefined;
  const requesting = (request: TerminalRequest) => async (zlu: number) => calls.request({ zlu, request });

  function deliveries(queue: number, signal: AbortSignal | undefined): AsyncIterableIterator<Delivery> {
    const taken: SentDelivery[] = [];
    let isOver = false;
    async function end(): Promise<void> {
      isOver = true;
      signal?.removeEventListener('abort', abort);
      // A mux that has gone took the queue with it.
      await Promise.resolve(calls.closeQueue(queue)).catch(() => undefined);
    }
    const abort = (): void => void end();
    signal?.addEventListener('abort', abort);
    if (signal?.aborted) abort();

    return {
      [Symbol.asyncIterator]() {
        return this;
      },
      async next() {
        try {
          if (taken.length === 0 && !isOver) taken.push(...(await calls.readQueue(queue)));
        } catch (error) {
          if (!closed && !isOver) throw error;
        }
        const sent = taken.shift();
        return sent ? { value: deliveryOf(sent) } : this.return!();
      },
      async return() {
        await end();
        return { done: true, value: undefined };
      },
    };
  }

  return {
    terminals: async () => calls.terminals(),
    enable: requesting('enable'),
    disable: requesting('disable'),
    activate: requesting('activate'),
    deactivate: requesting('deactivate'),
    async send(zlu, data, { priority } = {}) {
      if (!(data instanceof Uint8Array)) throw new UserError('a message is a Uint8Array or a Buffer');
      if (data.length > MAX_MESSAGE_BYTES) throw new UserError(`a message holds at most ${MAX_MESSAGE_BYTES} bytes`);
      return calls.send({ zlu, data: Buffer.from(data).toString('base64'), priority });
    },
    receive: async (zlus, { signal } = {}) => deliveries(await calls.openQueue([zlus].flat()), signal),
    close: () => (closed ??= close()),
  };
}
