import type { Adapter, AdapterSetup } from './adapter.ts';
import type { EmulatedCables } from './emulated/cables.ts';
import { EmulatedAdapter } from './emulated/emulated-adapter.ts';
import { parseLine } from './line-spec.ts';
import { SerialTransport } from './stream/serial.ts';
import { StreamAdapter } from './stream/stream-adapter.ts';
import { ConnectingTransport, ListeningTransport } from './stream/tcp.ts';

/** Throws a UserError if LINE is wrong. Nothing is touched until the adapter is opened. */
export function createAdapter(line: string, setup: AdapterSetup, cables: EmulatedCables): Adapter {
  const spec = parseLine(line);
  switch (spec.kind) {
    case 'emulated':
      return new EmulatedAdapter(cables.cable(spec.name), setup, spec.dir);
    case 'serial':
      return new StreamAdapter(new SerialTransport(spec.path, spec.baud ?? setup.rateBps, setup), setup, spec);
    case 'tcp':
      return new StreamAdapter(new ConnectingTransport(spec, setup.clockSource), setup, spec);
    case 'listen':
      return new StreamAdapter(new ListeningTransport(spec, setup.clockSource), setup, spec);
  }
}
