// What `import … from 'zscope'` gives.
import { UserError } from '../../src-shared/base/user-error.ts';
import { NO_MUX, attach as attachToSocket } from '../hosts/control/client.ts';
import { programService } from '../hosts/control/program-service.ts';
import { readConfigFile } from '../mux/config-file.ts';
import { startRecordedMux } from '../mux/recorded-mux.ts';
import type { Mux, StartOptions } from './contract.ts';
import { muxOver } from './mux-over.ts';

export type { Delivery, Mux, ReceiveOptions, SendOptions, StartOptions, Status, Terminal } from './contract.ts';

/** Runs an `.answ` or `.tmem` configuration in this process, with every terminal disabled. */
export async function startMux(configFile: string, options: StartOptions = {}): Promise<Mux> {
  const started = await startRecordedMux(readConfigFile(configFile), { recording: options.record });
  const { mux } = started;
  return muxOver(programService({ mux: () => mux, closed: mux.closing }), () => started.close());
}

/** Joins the mux of zmasterd or of the window, as zterm does. */
export async function attach(): Promise<Mux> {
  const client = await attachToSocket();
  if (!client) throw new UserError(NO_MUX);
  return muxOver(client.server, () => {
    client.close();
    return client.closed;
  });
}
