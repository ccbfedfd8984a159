import { once } from 'node:events';
import { interruption, print, tell } from '../cli/terminal.ts';
import { startEngine } from '../engine.ts';
import { type Listener, listen, startWebServer } from './server.ts';

export interface ServeOptions {
  file?: string;
  /** By default, any free one. */
  port?: number;
  host?: string;
}

/** Serves the window to browsers, prints its address, and returns after Ctrl-C with everything closed. */
export async function serveWindow({ file, port = 0, host }: ServeOptions = {}): Promise<void> {
  const interrupted = once(interruption(), 'abort');
  // To Node an empty host means every address.
  const listener = await listen(port, host || '127.0.0.1');
  try {
    await serveUntil(interrupted, listener, file);
  } finally {
    listener.server.close().closeAllConnections();
  }
}

async function serveUntil(interrupted: Promise<unknown>, listener: Listener, file: string | undefined): Promise<void> {
  const engine = await startEngine({ file });
  try {
    const web = await startWebServer(listener, engine);
    if (!listener.loopbackOnly) {
      tell('Warning: other machines can connect, and nothing is encrypted. Whoever sees the token controls the lines.');
    }
    await print(`${web.address}\n`);
    tell('Open that address in a browser. Ctrl-C stops zscope.');
    await interrupted;
    await web.close();
  } finally {
    await engine.close();
  }
}
