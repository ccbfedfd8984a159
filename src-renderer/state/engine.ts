// The connection to the engine, and the state that it pushes.
import { computed, ref, shallowRef } from 'vue';
import { connectToEngine, type EngineClient } from '../../src-shared/api/client.ts';
import type { Api, WorkbenchState } from '../../src-shared/api/subjects.ts';
import type { DesktopBridge } from '../../src-shared/api/transport.ts';
import { TOKEN_PARAMETER, socketPath } from '../../src-shared/api/web.ts';

const RECONNECT_MS = 1000;

export const desktop = (window as { zscopeDesktop?: DesktopBridge }).zscopeDesktop;
export const accessToken = new URLSearchParams(location.search).get(TOKEN_PARAMETER) ?? '';

/** While it is `lost`, the last state stays on show. */
export const connection = ref<'connecting' | 'open' | 'lost'>('connecting');

const state = shallowRef<WorkbenchState>();
export const live = computed(() => state.value?.live);
export const configuration = computed(() => state.value?.configuration);
export const files = computed(() => state.value?.files);
export const tests = computed(() => state.value?.tests);
export const captures = computed(() => state.value?.captures ?? []);

let client: EngineClient;

/** Call it for each use: a new connection has a new API. */
export function api(): Api {
  return client.api;
}

export function connect(): void {
  if (desktop) client = connectToEngine(desktop, receive);
  else openSocket();
}

function receive(next: WorkbenchState): void {
  state.value = next;
  connection.value = 'open';
}

function openSocket(): void {
  const socket = new WebSocket(location.origin.replace(/^http/, 'ws') + socketPath(accessToken));
  socket.onopen = () => {
    client = connectToEngine(
      {
        post: (message) => socket.readyState === WebSocket.OPEN && socket.send(message),
        onMessage: (listener) => (socket.onmessage = (event: MessageEvent<string>) => listener(event.data)),
      },
      receive,
    );
  };
  socket.onclose = () => {
    if (connection.value === 'open') client.close();
    connection.value = 'lost';
    setTimeout(openSocket, RECONNECT_MS);
  };
}
