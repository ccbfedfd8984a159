// What the desktop shell and the web server both run: a workbench, and the socket by which a shell's zterm reaches it.
import type { Opened } from '../../src-shared/api/files.ts';
import type { Example } from '../../src-shared/api/live.ts';
import type { Channel } from '../../src-shared/api/transport.ts';
import { UserError, messageOf } from '../../src-shared/base/user-error.ts';
import { type Log, openLog } from '../mux/log.ts';
import { realClock } from '../system/real-clock.ts';
import type { Connection } from '../workbench/connection.ts';
import { listExamples } from '../workbench/examples.ts';
import { kindOfFile } from '../workbench/files/file-kind.ts';
import type { RecentFiles } from '../workbench/files/recent-files.ts';
import type { WindowHost } from '../workbench/host.ts';
import { Workbench } from '../workbench/workbench.ts';
import { serveControlSocket } from './control/server.ts';

export interface Engine {
  /** Once for each page load. Nothing is sent until the page asks. */
  connect(channel: Channel, host: WindowHost): Connection;
  /** A capture or a configuration. Every window turns to it, or asks what must be known first. */
  open(path: string): Promise<Opened | undefined>;
  recentFiles: RecentFiles;
  examples(): Promise<Example[]>;
  /** Whether a port of the live line is not emulated. */
  hasRealLine(): boolean;
  /** Whether an opened file has comments that have not been exported. */
  hasUnsavedComments(): boolean;
  /** Closes the ports and flushes the recording. */
  close(): Promise<void>;
}

/** Runs the demo line unless `file` is a configuration. If `file` cannot be opened, nothing is left running. */
export async function startEngine({ file }: { file?: string } = {}): Promise<Engine> {
  const log = openLog(realClock);
  const workbench = new Workbench(realClock, log);
  const control = await offerControl(workbench, log);
  let closing: Promise<void> | undefined;

  async function close(): Promise<void> {
    try {
      await control?.close();
      await workbench.close();
    } finally {
      log.close();
    }
  }

  try {
    if (file === undefined || (await kindOfFile(file)) !== 'configuration') await workbench.startDemo();
    if (file !== undefined) await openAtStart(workbench, file);
  } catch (error) {
    await close();
    throw error;
  }
  return {
    connect: (channel, host) => workbench.connect(channel, host),
    open: (path) => workbench.opener.open({ path }),
    recentFiles: workbench.opener.recent,
    examples: listExamples,
    hasRealLine: () => workbench.opener.hasRealLine,
    hasUnsavedComments: () => workbench.hasUnsavedComments,
    close: () => (closing ??= close()),
  };
}

async function openAtStart({ opener }: Workbench, path: string): Promise<void> {
  await opener.open({ path });
  const [waiting] = opener.waitingFiles();
  if (waiting?.reason !== 'unread') return;
  throw new UserError(`${waiting.problem.replace(/\.$/, '')}. To choose how it is read, open it from the window.`);
}

/** The window works without the socket, so failing to get it is only logged. */
async function offerControl(workbench: Workbench, log: Log): ReturnType<typeof serveControlSocket> {
  let reason = 'another zscope or zmasterd has the control socket';
  try {
    const control = await serveControlSocket({ owner: 'window', mux: () => workbench.mux });
    if (control) return control;
  } catch (error) {
    reason = messageOf(error);
  }
  log.write('zscope', 'notice', `zterm and zmntr in a shell will not reach this window: ${reason}`);
  return undefined;
}
