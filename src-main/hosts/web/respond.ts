import { open } from 'node:fs/promises';
import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { UserError, messageOf } from '../../../src-shared/base/user-error.ts';
import { type Asset, SECURITY_HEADERS } from '../window-assets.ts';

const COMMON_HEADERS = {
  ...SECURITY_HEADERS,
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Cross-Origin-Opener-Policy': 'same-origin',
  // The token is in the page's address. With `no-referrer`, a browser may send "null" as the page's own Origin.
  'Referrer-Policy': 'same-origin',
  'Cache-Control': 'no-store',
};

export class Refusal extends UserError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function notFound(): Refusal {
  return new Refusal(404, 'There is nothing at this address.');
}

export function statusOf(error: unknown): number {
  return error instanceof Refusal ? error.status : 500;
}

export function sendText(response: ServerResponse, status: number, type: string, text: string): void {
  response.writeHead(status, { ...COMMON_HEADERS, 'Content-Type': `${type}; charset=utf-8` }).end(text);
}

export function sendAsset(response: ServerResponse, { body, headers }: Asset): void {
  response.writeHead(200, { ...COMMON_HEADERS, ...headers }).end(body);
}

export function sendError(response: ServerResponse, error: unknown): void {
  if (response.headersSent) response.destroy();
  else sendText(response, statusOf(error), 'text/plain', `${messageOf(error)}\n`);
}

export async function sendFile(response: ServerResponse, path: string, headers: OutgoingHttpHeaders): Promise<void> {
  const file = await open(path).catch(() => Promise.reject(notFound()));
  try {
    response.writeHead(200, { ...COMMON_HEADERS, ...headers, 'Content-Length': (await file.stat()).size });
    await pipeline(file.createReadStream({ autoClose: false }), response);
  } finally {
    await file.close();
  }
}
