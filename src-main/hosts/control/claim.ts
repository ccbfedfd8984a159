// Becoming the one process that listens on the control socket.
import { once } from 'node:events';
import { chmod, mkdir, rm, stat, writeFile } from 'node:fs/promises';
import type { Server } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { homeFolder } from '../../system/paths.ts';
import { errorCode, fileError } from '../../system/system-error.ts';
import { connectToSocket, pidFilePath, socketPath } from './address.ts';
import type { Owner } from './protocol.ts';

/** A claim takes a moment, so a lock this old was left by a process that died. */
const STALE_LOCK_MS = 10_000;
const LOCK_RETRY_MS = 25;

/** Makes the server listen, and returns false if another process already does. */
export async function claimSocket(server: Server, owner: Owner): Promise<boolean> {
  const path = socketPath();
  const isFile = process.platform !== 'win32';
  try {
    // Without the lock, two that start together could each remove the other's socket as stale.
    return await whileLocked(async () => {
      const other = await connectToSocket();
      other?.destroy();
      if (other) return false;
      if (isFile) await rm(path, { force: true });
      await (owner === 'zmasterd' ? writeFile(pidFilePath(), `${process.pid}\n`) : rm(pidFilePath(), { force: true }));
      await once(server.listen(path), 'listening');
      if (isFile) await chmod(path, 0o600);
      return true;
    });
  } catch (error) {
    server.close();
    throw fileError('make the control socket', path, error);
  }
}

async function whileLocked<Result>(work: () => Promise<Result>): Promise<Result> {
  const lock = join(homeFolder('run'), 'claim.lock');
  const unlock = (): Promise<void> => rm(lock, { recursive: true, force: true });
  while (!(await makeIfMissing(lock))) {
    const status = await stat(lock).catch(() => undefined);
    if (status && Math.abs(Date.now() - status.mtimeMs) > STALE_LOCK_MS) await unlock();
    else await setTimeout(LOCK_RETRY_MS);
  }
  return work().finally(unlock);
}

async function makeIfMissing(folder: string): Promise<boolean> {
  try {
    await mkdir(folder);
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    throw error;
  }
}
