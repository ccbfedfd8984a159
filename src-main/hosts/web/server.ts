// The window's files, its API and its uploads and downloads, over HTTP.
import { once } from 'node:events';
import { type IncomingMessage, STATUS_CODES, type Server, type ServerResponse, createServer } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { hostname, tmpdir } from 'node:os';
import { TOKEN_PARAMETER, type UploadReply } from '../../../src-shared/api/web.ts';
import { UserError, messageOf } from '../../../src-shared/base/user-error.ts';
import { filesInside } from '../../system/file-scope.ts';
import { homeFolder } from '../../system/paths.ts';
import { causeOf, errorCode } from '../../system/system-error.ts';
import type { WindowHost } from '../../workbench/host.ts';
import type { Engine } from '../engine.ts';
import { loadWindowAssets } from '../window-assets.ts';
import { Access, isLoopback } from './access.ts';
import { notFound, sendAsset, sendError, sendFile, sendText, statusOf } from './respond.ts';
import { KEEP_ALIVE_MS, Sockets } from './sockets.ts';
import { Transfers } from './transfers.ts';

const MAX_UPLOAD_BYTES = 2 ** 30;
/** Enough for the largest upload over a slow link. */
const REQUEST_TIMEOUT_MS = 60 * 60_000;

export interface Listener {
  server: Server;
  host: string;
  loopbackOnly: boolean;
}

interface WebOptions {
  assetFolder?: string;
  transferFolder?: string;
  maxUploadBytes?: number;
}

type Route = (response: ServerResponse, query: URLSearchParams) => void | Promise<void>;

export interface WebServer {
  /** With the token. */
  address: string;
  close(): Promise<void>;
}

/** Takes the port. It is a step of its own so that a port in use is found before any line is opened. */
export async function listen(port: number, host: string): Promise<Listener> {
  const server = createServer({
    requestTimeout: REQUEST_TIMEOUT_MS,
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_MS,
  });
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    if (errorCode(error) !== 'EADDRINUSE') throw new UserError(`cannot listen on ${host}:${port}: ${causeOf(error)}`);
    throw new UserError(`port ${port} on ${host} is in use; give another with --port, or leave it out for a free one`);
  }
  return { server, host, loopbackOnly: isLoopback((server.address() as AddressInfo).address) };
}

export async function startWebServer(
  listener: Listener,
  engine: Pick<Engine, 'connect'>,
  { assetFolder, transferFolder = tmpdir(), maxUploadBytes = MAX_UPLOAD_BYTES }: WebOptions = {},
): Promise<WebServer> {
  const { server } = listener;
  const assets = await loadWindowAssets(assetFolder);
  const access = new Access(listener.host, listener.loopbackOnly);
  const tokenQuery = `?${TOKEN_PARAMETER}=${access.token}`;
  const files = filesInside(homeFolder('recordings'));
  const transfers = await Transfers.create(transferFolder, maxUploadBytes);
  const host: WindowHost = {
    files,
    chooseOpen: (upload) => Promise.resolve(transfers.takeUpload(upload)),
    chooseSave: ({ name }) => transfers.placeForDownload(name, (id) => `/download${tokenQuery}&id=${id}`),
  };
  const sockets = new Sockets((channel) => engine.connect(channel, host));

  const guardedRoutes: Record<string, Route> = {
    'GET /': (response) => sendAsset(response, assets.get('/')!),
    'POST /upload': async (response, query) => {
      const reply: UploadReply = { upload: await transfers.receive(response.req, query.get('name') ?? '') };
      sendText(response, 200, 'application/json', JSON.stringify(reply));
    },
    'GET /download': (response, query) => {
      const { name, path } = transfers.download(query.get('id') ?? '');
      return sendFile(response, path, attachmentHeaders(name));
    },
  };

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const address = access.checkSender(request);
    const route = guardedRoutes[`${request.method} ${address.pathname}`];
    if (route) {
      access.checkToken(address);
      return route(response, address.searchParams);
    }
    const asset = request.method === 'GET' && assets.get(address.pathname);
    if (!asset) throw notFound();
    sendAsset(response, asset);
  }

  server.on('request', (request, response) => {
    answer(request, response).catch((error) => sendError(response, error));
  });
  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy());
    try {
      const address = access.checkSender(request);
      access.checkToken(address);
      if (address.pathname !== '/api') throw notFound();
      sockets.accept(request, stream, head);
    } catch (error) {
      const statusLine = `HTTP/1.1 ${statusOf(error)} ${STATUS_CODES[statusOf(error)]}`;
      stream.end(`${statusLine}\r\nConnection: close\r\n\r\n${messageOf(error)}\n`, () => stream.destroy());
    }
  });

  return {
    address: `http://${siteOf(listener)}/${tokenQuery}`,
    async close() {
      sockets.close();
      server.close();
      server.closeAllConnections();
      await transfers.close();
    },
  };
}

/** Host and port as a browser should be given them. */
function siteOf({ server, host }: Listener): string {
  const { address, port } = server.address() as AddressInfo;
  const name = ['0.0.0.0', '::'].includes(address) ? hostname() : host;
  return `${isIPv6(name) ? `[${name}]` : name}:${port}`;
}

function attachmentHeaders(name: string): Record<string, string> {
  const encoded = encodeURIComponent(name).replace(/['()]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
  return {
    'Content-Type': 'application/octet-stream',
    'Content-Disposition': `attachment; filename*=UTF-8''${encoded}`,
  };
}
