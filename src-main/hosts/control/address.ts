// Where the control socket is, and how to reach it.
import { createHash } from 'node:crypto';
import { chmodSync, lstatSync, mkdirSync, realpathSync } from 'node:fs';
import { type Socket, connect } from 'node:net';
import { join } from 'node:path';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { homeFolder } from '../../system/paths.ts';
import { errorCode, fileError } from '../../system/system-error.ts';

/** macOS has the shorter limit. Node cuts a longer path without a word. */
const LONGEST_SOCKET_PATH_BYTES = 103;

export function socketPath(): string {
  const folder = realpathSync(homeFolder('run'));
  const digest = createHash('sha256').update(folder).digest('hex').slice(0, 24);
  if (process.platform === 'win32') return `\\\\.\\pipe\\zscope-${digest}`;
  const path = join(ownFolder(folder), 'control.sock');
  if (Buffer.byteLength(path) <= LONGEST_SOCKET_PATH_BYTES) return path;
  // Not TMPDIR, which may be long too, and may differ between the window and a shell.
  return join(ownFolder(`/tmp/zscope-${process.getuid!()}`), `${digest}.sock`);
}

/** Holds zmasterd's process id while zmasterd owns the socket, for when it no longer answers. */
export function pidFilePath(): string {
  return join(homeFolder('run'), 'zmasterd.pid');
}

function ownFolder(folder: string): string {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const status = lstatSync(folder);
  if (!status.isDirectory() || status.uid !== process.getuid!()) {
    throw new UserError(`${folder} is not a folder of your own, so it cannot hold the control socket`);
  }
  if (status.mode & 0o077) chmodSync(folder, 0o700);
  return folder;
}

/** Undefined if nobody listens. */
export function connectToSocket(): Promise<Socket | undefined> {
  const path = socketPath();
  return new Promise((resolve, reject) => {
    const socket = connect(path, () => resolve(socket)).on('error', (error) => {
      if (['ENOENT', 'ECONNREFUSED', 'ENOTSOCK'].includes(errorCode(error) ?? '')) resolve(undefined);
      else reject(fileError('open the control socket', path, error));
    });
  });
}
