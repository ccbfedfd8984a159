// A mux on the virtual clock: primaries 1 and 2 on port 0:0, cabled to secondaries 11 and 12 on port 0:1.
import { onTestFinished } from 'vitest';
import { EmulatedCables } from '../../src-main/adapters/emulated/cables.ts';
import { Log } from '../../src-main/mux/log.ts';
import { startMux } from '../../src-main/mux/start-mux.ts';
import { muxConfig, portConfig, stationSettings } from '../../src-shared/config/model.ts';
import { VirtualClock } from '../support/virtual-clock.ts';

export function terminal(zlu, port, role, address, changes = {}) {
  return { zlu, port, name: `T${zlu}`, station: stationSettings(role, address, { pollTimeoutMs: 60_000, ...changes }) };
}

export async function lab(changes = {}) {
  const clock = new VirtualClock(1_700_000_000_000);
  const records = [];
  const log = new Log(clock);
  const cables = new EmulatedCables(clock);
  const config = muxConfig({
    ports: [portConfig('0:0'), portConfig('0:1')],
    terminals: [
      terminal(1, '0:0', 'primary', 0x41),
      terminal(2, '0:0', 'primary', 0x42),
      terminal(11, '0:1', 'secondary', 0x41),
      terminal(12, '0:1', 'secondary', 0x42),
    ],
    ...changes,
  });
  const mux = await startMux(config, { clock, log, cables, sink: { write: (record) => records.push(record) } });
  onTestFinished(() => mux.close());
  return {
    mux,
    clock,
    log,
    cables,
    records,
    frames: (port) => records.filter((record) => record.kind === 'frame' && record.port === port),
    show: (zlu) => mux.snapshot().terminals.find(({ config }) => config.zlu === zlu),
    port: (name) => mux.snapshot().ports.find(({ config }) => config.name === name),
    async enable(...zlus) {
      for (const zlu of zlus) mux.request(zlu, 'enable');
      await clock.run(500);
    },
  };
}

/** Everything that waits in a program's queue. */
export async function readAll(program) {
  const deliveries = [];
  while (program.queued > 0) deliveries.push(await program.read());
  return deliveries;
}
