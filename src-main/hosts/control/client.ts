// Attaching to the running mux, whether zmasterd's or the window's.
import type { BirpcReturn } from 'birpc';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { connectToSocket } from './address.ts';
import { openChannel } from './channel.ts';
import { type ClientMethods, type Greeting, PROTOCOL_VERSION } from './protocol.ts';
import type { ServerMethods } from './server.ts';

const HELLO_TIMEOUT_MS = 15_000;

export const NO_MUX = 'no mux is running. Start one with "zmasterd cold FILE", or open the zscope window';

export interface ControlClient extends Greeting {
  server: BirpcReturn<ServerMethods, object>;
  /** Resolves when either end has closed the connection. */
  closed: Promise<void>;
  close(): void;
}

/** Resolves with undefined if no mux is running. */
export async function attach(methods: Partial<ClientMethods> = {}): Promise<ControlClient | undefined> {
  const socket = await connectToSocket();
  if (!socket) return undefined;
  const closed = new Promise<void>((resolve) => socket.on('close', () => resolve()));
  const server = openChannel<ServerMethods>(socket, methods);
  const timer = setTimeout(
    () => server.$close(new UserError('the running mux does not answer. "zmasterd kill" ends it')),
    HELLO_TIMEOUT_MS,
  );
  try {
    const greeting = await server.hello({ version: PROTOCOL_VERSION });
    return { ...greeting, server, closed, close: () => void socket.destroy() };
  } catch (error) {
    socket.destroy();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}
