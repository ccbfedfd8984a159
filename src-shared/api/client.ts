// The window's end of a channel.
import { createBirpc } from 'birpc';
import { UserError } from '../base/user-error.ts';
import type { Api, WindowCalls, WorkbenchState } from './subjects.ts';
import type { Channel } from './transport.ts';

export interface EngineClient {
  api: Api;
  /** Call it when the channel drops: waiting calls are rejected. The engine keeps everything for the next client. */
  close(): void;
}

/** How both ends use birpc. A call has no time limit, since it may wait for a person or for a long export. */
export function rpcOptions(channel: Channel): {
  post(message: string): void;
  on(listener: (message: string) => void): void;
  serialize(message: unknown): string;
  deserialize(text: string): unknown;
  timeout: number;
} {
  return {
    post: (message) => channel.post(message),
    on: (listener) => channel.onMessage(listener),
    serialize: (message) => JSON.stringify(message),
    deserialize: (text) => JSON.parse(text) as unknown,
    timeout: -1,
  };
}

/** In each state, the subjects that did not change are the same objects as before. */
export function connectToEngine(channel: Channel, onState: (state: WorkbenchState) => void): EngineClient {
  let state = {} as WorkbenchState;
  const rpc = createBirpc<Record<string, (...args: unknown[]) => unknown>, WindowCalls>(
    { stateChanged: (changed) => onState((state = { ...state, ...changed })) },
    rpcOptions(channel),
  );

  async function call(name: string, args: unknown[]): Promise<unknown> {
    try {
      return await rpc.$call(name, ...args);
    } catch (error) {
      if (typeof error === 'string') throw new UserError(error);
      throw rpc.$closed ? new UserError('the connection to zscope was lost') : error;
    }
  }

  // A failure here means that the channel dropped, which its owner hears of first.
  call('subscribe', []).catch(() => undefined);
  const api = byName((subject) =>
    byName(
      (name) =>
        (...args: unknown[]) =>
          call(`${subject}.${name}`, args),
    ),
  );
  return { api: api as Api, close: () => rpc.$close() };
}

function byName(make: (name: string) => unknown): unknown {
  // Without `then`, the object can be the result of an async function.
  return new Proxy({}, { get: (_, name) => (typeof name === 'string' && name !== 'then' ? make(name) : undefined) });
}
