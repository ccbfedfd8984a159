// The built window, as both hosts serve it.
import { readFile, readdir } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import { CONTENT_SECURITY_POLICY } from '../../src-shared/api/transport.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { packagePath } from '../system/paths.ts';

export const SECURITY_HEADERS = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'X-Content-Type-Options': 'nosniff',
};

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.ico': 'image/x-icon',
  '.woff2': 'font/woff2',
};

export interface Asset {
  body: Uint8Array<ArrayBuffer>;
  headers: Record<string, string>;
}

/** By a URL's path, the page itself being `/`. All are read at once, so no URL is ever turned into a file's path. */
export async function loadWindowAssets(folder = packagePath('out', 'renderer')): Promise<Map<string, Asset>> {
  const assets = new Map<string, Asset>();
  for (const name of await readdir(folder, { recursive: true }).catch(() => [])) {
    const type = CONTENT_TYPES[extname(name)];
    if (!type) continue;
    assets.set(name === 'index.html' ? '/' : `/${name.replaceAll(sep, '/')}`, {
      body: new Uint8Array(await readFile(join(folder, name))),
      headers: { ...SECURITY_HEADERS, 'Content-Type': type },
    });
  }
  if (!assets.has('/')) throw new UserError(`the window is missing from ${folder}; "npm run build" makes it`);
  return assets;
}
