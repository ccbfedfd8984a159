import type { Clock } from '../../src-shared/base/clock.ts';
import type { Adapter, AdapterSetup } from './adapter.ts';
import type { EmulatedCables } from './emulated/cables.ts';
import { EmulatedAdapter } from './emulated/emulated-adapter.ts';
import { type Endpoint, type LineSpec, parseLine } from './line-spec.ts';
import { SerialTransport } from './stream/serial.ts';
import { SignallingTransport } from './stream/signalling.ts';
import { StreamAdapter } from './stream/stream-adapter.ts';
import { ConnectingTransport, ListeningTransport } from './stream/tcp.ts';
import { SyncLinkAdapter } from './synclink/synclink-adapter.ts';
import type { Transport } from './stream/transport.ts';

/** Throws a UserError if LINE is wrong. Nothing is touched until the adapter is opened. */
export function createAdapter(line: string, setup: AdapterSetup, cables: EmulatedCables): Adapter {
  const spec = parseLine(line);
  switch (spec.kind) {
    case 'emulated':
      if (spec.ber !== undefined) cables.cable(spec.name).setBitErrorRate(spec.ber, spec.seed);
      return new EmulatedAdapter(cables.cable(spec.name), setup, spec.dir);
    case 'serial':
      return new StreamAdapter(new SerialTransport(spec, setup), setup, spec);
    case 'synclink':
      return new SyncLinkAdapter(spec.path, setup, spec);
    case 'tcp':
    case 'listen':
      return new StreamAdapter(createTcpTransport(spec, setup.clockSource), setup, spec);
  }
}

function createTcpTransport(spec: Extract<LineSpec, Endpoint>, clock: Clock): Transport {
  const listens = spec.kind === 'listen';
  const transport = listens
    ? new ListeningTransport(spec, clock, spec.signals ? 2 : 1)
    : new ConnectingTransport(spec, clock);
  return spec.signals ? new SignallingTransport(transport, listens, clock) : transport;
}
