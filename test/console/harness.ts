// A console on a real mux with emulated cables, in virtual time.
import { PassThrough } from 'node:stream';
import { onTestFinished } from 'vitest';
import { startConsole } from '../../src-main/console/start-console.ts';
import { startMux } from '../../src-main/mux/start-mux.ts';
import { anyFile } from '../../src-main/system/file-scope.ts';
import { muxConfig, portConfig, stationSettings } from '../../src-shared/config/model.ts';
import { VirtualClock } from '../support/virtual-clock.ts';

const terminal = (zlu, port, name, role, address) => ({ zlu, port, name, station: stationSettings(role, address) });

export async function sampleMux(changes = {}) {
  const config = muxConfig({
    ports: [portConfig('0:0'), portConfig('0:1')],
    terminals: [
      terminal(1, '0:0', 'Primary A', 'primary', 0x41),
      terminal(2, '0:0', 'Primary B', 'primary', 0x42),
      terminal(11, '0:1', 'Secondary A', 'secondary', 0x41),
      terminal(12, '0:1', 'Secondary B, with a long name', 'secondary', 0x42),
    ],
    ...changes,
  });
  const mux = await startMux(config, { clock: new VirtualClock() });
  onTestFinished(() => mux.close());
  return mux;
}

/** Moves the mux's clock on until the condition holds. */
export async function until(mux, condition) {
  while (!condition()) {
    await new Promise(setImmediate);
    mux.clock.advance(5);
  }
}

export function open(mux, kind, { output = new PassThrough(), ...options } = {}) {
  const input = new PassThrough();
  const defaults = { kind, input, output, interactive: false, columns: 80, files: anyFile('.') };
  const running = startConsole(mux, { ...defaults, ...options });
  const session = {
    input,
    running,
    text: '',
    status: undefined,
    shows: (pattern) => until(mux, () => pattern.test(session.text)),
    async finished() {
      await until(mux, () => session.status !== undefined);
      const lines = session.text.trimEnd().split('\n');
      return { status: session.status, lines: lines.map((line) => line.replace(/^\d\d:\d\d:\d\d /, '')) };
    },
  };
  output.on('data', (text) => (session.text += text));
  void running.exited.then((status) => (session.status = status));
  onTestFinished(() => running.close());
  return session;
}

/** Pipes commands in, and returns the status and the lines without their times. */
export function pipe(mux, kind, commands, options) {
  const session = open(mux, kind, options);
  session.input.end(commands);
  return session.finished();
}
