// A primary that does no more than time its polls, over loopback TCP in start/stop framing.
import { once } from 'node:events';
import { type Socket, connect } from 'node:net';
import { join } from 'node:path';
import { asyncFraming } from '../../src-main/line/framings/async.ts';
import type { Commands, Running } from './commands.ts';

const framed = (...bytes: number[]): Buffer => Buffer.from(asyncFraming.encode({ bytes: Uint8Array.from(bytes) }));
const [SNRM, UA] = [framed(0xc1, 0x93), framed(0xc1, 0x73)];
/** RR with P, and RR with F, are the same bytes. So an echo server gives the very answer that a station does. */
const RR = framed(0xc1, 0x11);

/** The statements of a secondary that waits for a Poller. */
export function listeningSecondary(tcpPort: number): { port: string; terminal: string } {
  return {
    port: `Port 0:0 RS232 2048000 Ext SDLC x1 NRZ\nLine "listen:${tcpPort}"`,
    terminal: 'Term 1 0:0 HDLCNRM.S 00C1H FC77H 0 0 0 0 0 "Secondary"',
  };
}

export const startEchoServer = (commands: Commands): Running =>
  commands.startScript('the echo server', join(import.meta.dirname, 'echo-server.js'));

export class Poller {
  private onAnswer: (answer: Buffer | Error) => void = () => undefined;

  private constructor(private readonly socket: Socket) {
    socket.on('data', (bytes) => this.onAnswer(bytes)).on('error', (error) => this.onAnswer(error));
    socket.on('close', () => this.onAnswer(new Error('the connection closed during a poll')));
  }

  static async connect(port: number): Promise<Poller> {
    const socket = connect({ host: '127.0.0.1', port, noDelay: true });
    await once(socket, 'connect');
    return new Poller(socket);
  }

  static async ofEchoServer(server: Running): Promise<Poller> {
    return Poller.connect(Number((await server.shows(/(\d+)\./))[1]));
  }

  async setMode(): Promise<void> {
    await this.exchange(SNRM, UA);
  }

  /** Resolves with the milliseconds from the poll to its final. */
  poll(): Promise<number> {
    return this.exchange(RR, RR);
  }

  private exchange(command: Buffer, expected: Buffer): Promise<number> {
    return new Promise((resolve, reject) => {
      this.onAnswer = (answer) => {
        const elapsedMs = performance.now() - startMs;
        if (answer instanceof Error) reject(answer);
        else if (answer.equals(expected)) resolve(elapsedMs);
        else reject(new Error(`${command.toString('hex')} was answered with ${answer.toString('hex')}`));
      };
      const startMs = performance.now();
      this.socket.write(command);
    });
  }
}

export const microseconds = (ms: number): string => `${Math.round(ms * 1000)} µs`;
