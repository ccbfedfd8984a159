import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { createAdapter } from '../../src-main/adapters/create-adapter.ts';
import { EmulatedCables } from '../../src-main/adapters/emulated/cables.ts';
import { realClock } from '../../src-main/system/real-clock.ts';
import { described } from '../line/support.ts';

export const until = (read) => expect.poll(read, { interval: 5 });

/**
 * An open adapter with all that it has reported: `log` in words and in order, and `frames`, `sentFrames` and `signals`
 * as they came. `on` takes a test's own reactions. Every test that uses it checks when the listener is called.
 */
export async function openPort(line, role, { clock = realClock, cables = new EmulatedCables(clock), ...more } = {}) {
  const settings = { electrical: 'RS232', rateBps: 9600, clock: 'external', encoding: 'nrz', controlledRts: false };
  const adapter = createAdapter(line, { ...settings, role, clockSource: clock, ...more }, cables);
  const misplaced = [];
  let forbidden;

  const guarded = (name, call) => {
    forbidden = `inside ${name}`;
    try {
      return call();
    } finally {
      forbidden = undefined;
    }
  };
  const port = {
    adapter,
    log: [],
    frames: [],
    sentFrames: [],
    signals: [],
    parts: 0,
    up: false,
    on: {},
    received: () => port.frames.map(described),
    send: (...frames) => guarded('send', () => adapter.send({ frames })),
    cancelSend: () => guarded('cancelSend', () => adapter.cancelSend()),
    async close() {
      await guarded('close', () => adapter.close());
      forbidden = 'after close';
    },
  };
  const notes = {
    receiving: () => port.parts++,
    received: (frame) => port.frames.push(frame) && port.log.push(`received ${described(frame)}`),
    sent: (frame) => port.sentFrames.push(frame) && port.log.push(`sent ${described(frame)}`),
    drained: () => port.log.push('drained'),
    event({ event, signals, cause, count }) {
      if (event === 'signals') return port.signals.push(signals);
      if (event.startsWith('line-')) port.up = event === 'line-up';
      port.log.push(`${count ? `${count} ` : ''}${event}${cause ? `: ${cause}` : ''}`);
    },
  };
  const listener = Object.entries(notes).map(([name, note]) => [
    name,
    (value) => {
      if (forbidden) misplaced.push(`${name} ${forbidden}`);
      note(value);
      port.on[name]?.(value);
    },
  ]);
  onTestFinished(async () => {
    await port.close();
    expect(misplaced).toEqual([]);
  });
  await guarded('open', () => adapter.open(Object.fromEntries(listener)));
  return port;
}

/** The port number that a `listen:0` adapter was given. */
export const numberOf = (port) => Number(/:(\d+) /.exec(port.adapter.info.description)[1]);

/** A plain socket to a listening adapter. */
export async function dial(port) {
  const socket = connect({ host: '127.0.0.1', port: numberOf(port), noDelay: true }).on('error', () => undefined);
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  return socket;
}

/** A plain server on loopback. `stop` drops its peers and refuses more, until `start`. */
export async function startServer(onSocket) {
  const sockets = [];
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.push(socket.on('error', () => undefined));
    onSocket(socket);
  });
  const control = {
    number: 0,
    async start() {
      await once(server.listen(control.number, '127.0.0.1'), 'listening');
      control.number = server.address().port;
    },
    stop() {
      for (const socket of sockets.splice(0)) socket.destroy();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
  onTestFinished(control.stop);
  await control.start();
  return control;
}
