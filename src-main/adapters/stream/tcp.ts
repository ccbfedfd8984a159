import { lookup } from 'node:dns/promises';
import { EventEmitter, once } from 'node:events';
import { type AddressInfo, type Socket, connect, createServer } from 'node:net';
import type { CancelTimer, Clock } from '../../../src-shared/base/clock.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { causeOf, errorCode } from '../../system/system-error.ts';
import { type Endpoint, formatEndpoint } from '../line-spec.ts';
import type { Connection, Transport } from './transport.ts';

/** Keep-alive finds a peer that lost power, which would otherwise hold a silent line for ever. */
const SOCKET_OPTIONS = { noDelay: true, keepAlive: true, keepAliveInitialDelay: 5000 };
const CONNECT_TIMEOUT_MS = 5000;
/** A peer that reconnects can arrive before the end of its old connection does. */
const NEWCOMER_WAIT_MS = 1000;

const ADVICE: Record<string, string> = {
  ECONNREFUSED: 'the connection was refused. Start the program at that end, or check the port number',
  ENOTFOUND: 'no host has that name. Check its spelling, or give its address',
  EADDRINUSE: 'the address is in use. Stop the program that listens there, or choose another port',
  EADDRNOTAVAIL: 'this computer has no such address. Use one of its own, or 0.0.0.0 for all of them',
  EACCES: 'permission denied. Choose a port above 1023, and check the firewall',
};

function failure(action: string, endpoint: Endpoint, error: unknown): UserError {
  const advice = ADVICE[errorCode(error) ?? ''] ?? causeOf(error);
  return new UserError(`cannot ${action} ${formatEndpoint(endpoint)}: ${advice}`, { cause: error });
}

function socketConnection(socket: Socket): Connection {
  const peer = formatEndpoint({ host: socket.remoteAddress ?? 'the peer', port: socket.remotePort ?? 0 });
  const broken = (error: unknown): string => `the connection with ${peer} broke: ${causeOf(error)}`;
  const closed = `${peer} closed the connection`;
  socket.on('error', () => socket.destroy());
  return {
    byteMs: 0,
    start(listener) {
      if (socket.destroyed) return listener.lost(closed);
      socket.on('data', (bytes) => listener.data(bytes)).resume();
      socket.on('error', (error) => listener.lost(broken(error)));
      for (const event of ['end', 'close']) socket.on(event, () => listener.lost(closed));
    },
    write: (bytes) =>
      new Promise((resolve, reject) => {
        socket.write(bytes, (error) => (error ? reject(new Error(broken(error))) : resolve()));
      }),
    close() {
      socket.destroy();
      return Promise.resolve();
    },
  };
}

export class ConnectingTransport implements Transport {
  readonly retryMs = 250;
  readonly description: string;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly clock: Clock,
  ) {
    this.description = `TCP to ${formatEndpoint(endpoint)}`;
  }

  /** A misspelt name is refused. A name server that is down is waited for, like the peer itself. */
  async open(): Promise<void> {
    await lookup(this.endpoint.host).catch((error) => {
      if (errorCode(error) === 'ENOTFOUND') throw failure('connect to', this.endpoint, error);
    });
  }

  async connect(stop: AbortSignal): Promise<Connection> {
    const { host, port } = this.endpoint;
    const socket = connect({ host, port, ...SOCKET_OPTIONS });
    const cancelTimeout = this.clock.after(CONNECT_TIMEOUT_MS, () => {
      socket.destroy(new Error('it does not answer. Check the address, the network and any firewall'));
    });
    try {
      await once(socket, 'connect', { signal: stop });
      // Retrying a free port of this computer can join a socket to itself, which would look like an echo.
      if (socket.localPort === port && socket.localAddress === socket.remoteAddress) {
        throw new Error(ADVICE.ECONNREFUSED);
      }
      return socketConnection(socket);
    } catch (error) {
      socket.destroy();
      throw failure('connect to', this.endpoint, error);
    } finally {
      cancelTimeout();
    }
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}

export class ListeningTransport implements Transport {
  readonly retryMs = 0;
  private readonly server = createServer({ ...SOCKET_OPTIONS, pauseOnConnect: true }, (socket) => this.admit(socket));
  private readonly arrivals = new EventEmitter();
  private readonly newcomers: { socket: Socket; cancelRefusal: CancelTimer }[] = [];

  constructor(
    private endpoint: Endpoint,
    private readonly clock: Clock,
    private readonly connectionsPerPeer: number,
  ) {}

  get description(): string {
    return `TCP listening on ${formatEndpoint(this.endpoint)}`;
  }

  async open(): Promise<void> {
    const { host, port } = this.endpoint;
    // A failed accept costs that one peer, which may try again.
    this.server.on('error', () => undefined).listen({ host, port });
    await once(this.server, 'listening').catch((error) => {
      throw failure('listen on', this.endpoint, error);
    });
    this.endpoint = { host, port: (this.server.address() as AddressInfo).port };
  }

  async connect(stop: AbortSignal): Promise<Connection> {
    for (;;) {
      const socket = this.takeNewcomer();
      if (socket && !socket.destroyed) return socketConnection(socket);
      if (!socket) await once(this.arrivals, 'peer', { signal: stop });
    }
  }

  close(): Promise<void> {
    while (this.newcomers.length > 0) this.takeNewcomer()?.destroy();
    return new Promise((resolve) => this.server.close(() => resolve()));
  }

  private admit(socket: Socket): void {
    socket.on('error', () => socket.destroy());
    if (this.newcomers.length === this.connectionsPerPeer) return void socket.destroy();
    const cancelRefusal = this.clock.after(NEWCOMER_WAIT_MS, () => this.takeNewcomer()?.destroy());
    this.newcomers.push({ socket, cancelRefusal });
    this.arrivals.emit('peer');
  }

  private takeNewcomer(): Socket | undefined {
    const newcomer = this.newcomers.shift();
    newcomer?.cancelRefusal();
    return newcomer?.socket;
  }
}
