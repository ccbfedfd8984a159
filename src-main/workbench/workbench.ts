// Everything the window can ask for, with no knowledge of how the asking is carried.
import type { Channel } from '../../src-shared/api/transport.ts';
import type { Clock } from '../../src-shared/base/clock.ts';
import type { Mux } from '../mux/contract.ts';
import type { Log } from '../mux/log.ts';
import { ConfigFiles } from './configuration/config-files.ts';
import { type Connection, serveConnection } from './connection.ts';
import { FileOpener } from './files/file-opener.ts';
import type { WindowHost } from './host.ts';
import { LiveLine } from './live-line.ts';
import { OpenCaptures } from './open-captures.ts';
import type { Services } from './service.ts';
import { analysisService } from './services/analysis.ts';
import { capturesService } from './services/captures.ts';
import { configurationService } from './services/configuration.ts';
import { consolesService } from './services/consoles.ts';
import { filesService } from './services/files.ts';
import { liveService } from './services/live.ts';
import { portsService } from './services/ports.ts';
import { testsService } from './services/tests.ts';
import { traceService } from './services/trace.ts';

/** What the services share. */
export interface Parts {
  clock: Clock;
  log: Log;
  live: LiveLine;
  configFiles: ConfigFiles;
  captures: OpenCaptures;
  opener: FileOpener;
}

function createServices(parts: Parts): Services {
  return {
    analysis: analysisService(parts),
    captures: capturesService(parts),
    configuration: configurationService(parts),
    consoles: consolesService(parts),
    files: filesService(parts),
    live: liveService(parts),
    ports: portsService(parts),
    tests: testsService(parts),
    trace: traceService(parts),
  };
}

export class Workbench {
  private readonly parts: Parts;
  private readonly services: Services;
  private readonly connections = new Set<Connection>();

  constructor(clock: Clock, log: Log) {
    const captures = new OpenCaptures(clock);
    const live = new LiveLine(captures, log, clock);
    const configFiles = new ConfigFiles(live, log);
    this.parts = { clock, log, captures, live, configFiles, opener: new FileOpener(captures, live, configFiles, log) };
    this.services = createServices(this.parts);
  }

  get mux(): Mux | undefined {
    return this.parts.live.mux;
  }

  startDemo(): Promise<void> {
    return this.parts.live.startDemo();
  }

  get opener(): FileOpener {
    return this.parts.opener;
  }

  get hasUnsavedComments(): boolean {
    return this.parts.captures.state().some((capture) => capture.hasUnsavedComments);
  }

  connect(channel: Channel, host: WindowHost): Connection {
    const { clock, log } = this.parts;
    const onFault = (description: string): void => log.write('zscope', 'failure', description);
    const connection = serveConnection(channel, { services: this.services, clock, host, onFault });
    this.connections.add(connection);
    return {
      close: () => {
        this.connections.delete(connection);
        connection.close();
      },
    };
  }

  async close(): Promise<void> {
    for (const connection of this.connections) connection.close();
    try {
      for (const service of Object.values(this.services)) await service.close?.();
      await this.parts.live.close();
    } finally {
      await this.parts.captures.close();
    }
  }
}
