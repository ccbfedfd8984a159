// Two kinds of window on an engine: the real one in Chromium, and a client that only makes a window's calls.
import { once } from 'node:events';
import type { Browser, Page } from 'playwright-core';
import { WebSocket } from 'ws';
import type { CaptureState } from '../../src-shared/api/captures.ts';
import { connectToEngine } from '../../src-shared/api/client.ts';
import type { Api, WorkbenchState } from '../../src-shared/api/subjects.ts';
import { TOKEN_PARAMETER, socketPath } from '../../src-shared/api/web.ts';
import type { MuxSnapshot } from '../../src-shared/status/snapshot.ts';
import { until } from './commands.ts';

/** Resolves once the trace is on show. */
export async function openWindow(browser: Browser, address: string): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(address);
  await page.getByRole('grid', { name: 'Frames' }).waitFor();
  return page;
}

export class ApiClient {
  readonly api: Api;
  state!: WorkbenchState;

  private constructor(readonly socket: WebSocket) {
    const client = connectToEngine(
      {
        post: (message) => socket.send(message),
        onMessage: (listener) => void socket.on('message', (data) => listener(String(data))),
      },
      (state) => (this.state = state),
    );
    socket.on('error', () => undefined).on('close', () => client.close());
    this.api = client.api;
  }

  static async connect(address: string): Promise<ApiClient> {
    const { host, searchParams } = new URL(address);
    const socket = new WebSocket(`ws://${host}${socketPath(searchParams.get(TOKEN_PARAMETER)!)}`);
    await once(socket, 'open');
    const client = new ApiClient(socket);
    await until("the engine's state", () => client.state);
    return client;
  }

  get mux(): MuxSnapshot {
    return this.state.live.mux!;
  }

  get recording(): CaptureState {
    return this.capture(this.state.live.recording!.captureId)!;
  }

  capture(captureId: number): CaptureState | undefined {
    return this.state.captures.find(({ id }) => id === captureId);
  }
}
