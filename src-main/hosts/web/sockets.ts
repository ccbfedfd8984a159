// Carries the API over WebSockets.
import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { type WebSocket, WebSocketServer } from 'ws';
import type { Channel } from '../../../src-shared/api/transport.ts';
import type { Connection } from '../../workbench/connection.ts';
import { Refusal } from './respond.ts';

const MAX_WINDOWS = 32;
export const MAX_MESSAGE_BYTES = 1024 * 1024;
/** A window that asks but does not read is cut off here. It loses nothing by connecting again. */
const MAX_UNSENT_BYTES = 32 * 1024 * 1024;
/** Lets the system notice a browser that has vanished, as when a laptop is shut. */
export const KEEP_ALIVE_MS = 30_000;

export class Sockets {
  private readonly server = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });

  constructor(private readonly connect: (channel: Channel) => Connection) {}

  accept(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    if (this.server.clients.size >= MAX_WINDOWS) throw new Refusal(503, 'Too many windows are open.');
    this.server.handleUpgrade(request, stream, head, (socket) => {
      const connection = this.connect(channelOf(socket));
      // The library closes the socket after an error.
      socket.on('error', () => undefined).on('close', () => connection.close());
    });
  }

  close(): void {
    for (const socket of this.server.clients) socket.terminate();
    this.server.close();
  }
}

function channelOf(socket: WebSocket): Channel {
  return {
    post: (message) => (socket.bufferedAmount > MAX_UNSENT_BYTES ? socket.terminate() : socket.send(message)),
    onMessage: (listener) => void socket.on('message', (data: Buffer) => listener(data.toString())),
  };
}
