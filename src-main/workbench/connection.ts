// One window's calls and its share of the state. Every call passes through `guarded`.
import { createBirpc } from 'birpc';
import { z } from 'zod';
import { rpcOptions } from '../../src-shared/api/client.ts';
import type { WindowCalls } from '../../src-shared/api/subjects.ts';
import type { Channel } from '../../src-shared/api/transport.ts';
import { type Clock, sleep } from '../../src-shared/base/clock.ts';
import { UserError, messageOf } from '../../src-shared/base/user-error.ts';
import type { WindowHost } from './host.ts';
import type { Call, Caller, Services } from './service.ts';

/** Quick enough to look live, and slow enough to leave the stations their time. */
const STATE_INTERVAL_MS = 100;
const MAX_WAITING_CALLS = 256;

const envelope = z.discriminatedUnion('t', [
  z.object({ t: z.literal('q'), i: z.string().max(64), m: z.string().max(64), a: z.array(z.unknown()) }),
  z.object({ t: z.literal('s'), i: z.string().max(64) }),
]);

export interface Connection {
  close(): void;
}

interface ConnectionOptions {
  services: Services;
  clock: Clock;
  host: WindowHost;
  /** Hears of errors that are our fault, not the user's. */
  onFault(description: string): void;
}

export function serveConnection(channel: Channel, options: ConnectionOptions): Connection {
  const { services, clock, host } = options;
  const closing = new AbortController();
  const caller: Caller = { host, gone: closing.signal };
  let waitingCalls = 0;
  let pushing: Promise<void> | undefined;

  const calls = callsByName(services).set('subscribe', { args: [], run: () => void (pushing ??= pushStates()) });
  const rpc = createBirpc<WindowCalls>(
    {},
    {
      ...rpcOptions(channel),
      post: (message: string) => closing.signal.aborted || channel.post(message),
      serialize: (message: { e?: unknown }) => JSON.stringify({ ...message, e: message.e && messageOf(message.e) }),
      deserialize: (text: string) => envelope.parse(JSON.parse(text)),
      resolver:
        (name) =>
        (...args: unknown[]) =>
          guarded(name, args),
      // A message that is not a call has no id to answer to, and a channel that fails is closed by its host.
      onGeneralError: () => true,
    },
  );

  async function guarded(name: string, args: unknown[]): Promise<unknown> {
    waitingCalls++;
    try {
      const call = calls.get(name);
      if (!call || closing.signal.aborted) throw new UserError(`there is no call named ${name}`);
      if (waitingCalls > MAX_WAITING_CALLS) throw new UserError('too many calls are waiting; try again');
      return await call.run(...checkedArguments(name, call, args), caller);
    } catch (error) {
      if (error instanceof UserError) throw error;
      options.onFault(`${name}: ${messageOf(error)}`);
      throw new UserError(`${messageOf(error)} (a fault in zscope)`);
    } finally {
      waitingCalls--;
    }
  }

  async function pushStates(): Promise<void> {
    const sent = new Map<string, string>();
    while (!closing.signal.aborted) {
      try {
        const changed = changedStates(services, sent);
        if (changed.length > 0) await rpc.stateChanged(Object.fromEntries(changed));
      } catch (error) {
        options.onFault(`state: ${messageOf(error)}`);
      }
      await sleep(clock, STATE_INTERVAL_MS, closing.signal);
    }
  }

  return {
    close() {
      closing.abort();
      rpc.$close();
    },
  };
}

function callsByName(services: Services): Map<string, Call> {
  return new Map(
    Object.entries(services).flatMap(([subject, { calls }]) =>
      Object.entries(calls).map(([name, call]) => [`${subject}.${name}`, call as Call] as const),
    ),
  );
}

function checkedArguments(name: string, call: Call, args: unknown[]): unknown[] {
  return call.args.map((schema, index) => {
    const { data, error } = schema.safeParse(args[index]);
    const issue = error?.issues[0];
    if (issue) throw new UserError(`${name}, argument ${[index + 1, ...issue.path].join('.')}: ${issue.message}`);
    return data;
  });
}

/** The subjects whose state is not the one in `sent`, which is brought up to date. */
function changedStates(services: Services, sent: Map<string, string>): [string, unknown][] {
  return Object.entries(services).flatMap(([subject, service]): [string, unknown][] => {
    const state = service.state?.();
    const json = JSON.stringify(state);
    if (json === sent.get(subject)) return [];
    sent.set(subject, json);
    return [[subject, state]];
  });
}
