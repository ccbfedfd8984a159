// The control socket, through which zterm, zmntr, programs and zmasterd's commands reach the running mux.
import { rmSync } from 'node:fs';
import { type Socket, createServer } from 'node:net';
import { z } from 'zod';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { MuxSnapshot } from '../../../src-shared/status/snapshot.ts';
import type { Mux } from '../../mux/contract.ts';
import { pidFilePath } from './address.ts';
import { LONGEST_MESSAGE, method, openChannel } from './channel.ts';
import { claimSocket } from './claim.ts';
import { type ConsoleService, consoleService } from './console-service.ts';
import { type ProgramService, programService } from './program-service.ts';
import {
  type ClientMethods,
  type Connection,
  type Greeting,
  type Owner,
  PROTOCOL_VERSION,
  WINDOW_OWNS_MUX,
} from './protocol.ts';

const MOST_CLIENTS = 256;
/** A client that leaves this much unread is cut off. */
const MOST_UNREAD_BYTES = 16 * LONGEST_MESSAGE;
/** How long a client has to read its last replies. */
const FAREWELL_MS = 1000;

export interface ControlSocketOptions {
  owner: Owner;
  /** Asked for each request, so the mux may be replaced. */
  mux: () => Mux | undefined;
  /** For `zmasterd stop`. Resolves once the ports and the recording are closed. */
  stop?: () => Promise<void>;
}

export interface ControlSocket {
  close(): Promise<void>;
}

interface Services extends ConsoleService, ProgramService {
  /** Null while the owner has no mux. */
  snapshot(): MuxSnapshot | null;
  stop(): Promise<void>;
}

export interface ServerMethods extends Services {
  /** The only method until it has succeeded. */
  hello(client: { version: number }): Greeting;
}

/** To add a service, spread its methods here and add their type to `Services`. */
function services(connection: Connection, options: ControlSocketOptions): Services {
  return {
    ...consoleService(connection),
    ...programService(connection),
    snapshot: () => options.mux()?.snapshot() ?? null,
    stop() {
      if (!options.stop) throw new UserError(WINDOW_OWNS_MUX);
      return options.stop();
    },
  };
}

function serveClient(socket: Socket, options: ControlSocketOptions): void {
  const { owner } = options;
  const closing = new AbortController();
  socket.on('close', () => closing.abort());

  function mux(): Mux {
    const current = options.mux();
    if (current) return current;
    throw new UserError(
      owner === 'window'
        ? 'the zscope window has no line running. Start one there'
        : 'zmasterd is starting or stopping. Try again in a moment',
    );
  }

  const methods = {
    hello: method(z.object({ version: z.int() }), ({ version }): Greeting => {
      if (version !== PROTOCOL_VERSION) {
        throw new UserError(
          `the running ${owner} is from another version of zscope (control protocol ${PROTOCOL_VERSION}, ` +
            `not ${version}). End it${owner === 'zmasterd' ? ' with zmasterd kill' : ''} and start it again`,
        );
      }
      if (!('snapshot' in methods)) Object.assign(methods, services({ client, closed: closing.signal, mux }, options));
      return { owner, pid: process.pid };
    }),
  };
  const client = openChannel<ClientMethods>(socket, methods, MOST_UNREAD_BYTES);
}

/** Resolves with undefined if another process has the socket. */
export async function serveControlSocket(options: ControlSocketOptions): Promise<ControlSocket | undefined> {
  const pidFile = pidFilePath();
  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    sockets.add(socket.on('close', () => sockets.delete(socket)));
    serveClient(socket, options);
  });
  server.maxConnections = MOST_CLIENTS;
  if (!(await claimSocket(server, options.owner))) return undefined;
  // A connection that cannot be accepted is its client's failure, and must not end the mux.
  server.on('error', () => undefined);

  return {
    async close() {
      if (server.listening) rmSync(pidFile, { force: true });
      const closed = new Promise((resolve) => server.close(resolve));
      // Lets the replies that are due, such as the one to `stop`, be written.
      await new Promise(setImmediate);
      for (const socket of sockets) socket.destroySoon();
      const timer = setTimeout(() => sockets.forEach((socket) => socket.destroy()), FAREWELL_MS);
      await closed;
      clearTimeout(timer);
    },
  };
}
