// The window is served from a scheme of our own, since a file:// page could read any file.
import { protocol } from 'electron';
import { loadWindowAssets } from '../window-assets.ts';

const SCHEME = 'zscope';
const HOST = 'app';
export const APP_ORIGIN = `${SCHEME}://${HOST}`;

/** Must come before the app is ready. Only a standard scheme has an origin, relative URLs and local storage. */
export function declareAppScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

export async function serveAppScheme(): Promise<void> {
  const assets = await loadWindowAssets();
  protocol.handle(SCHEME, (request) => {
    const { host, pathname } = new URL(request.url);
    const asset = host === HOST ? assets.get(pathname) : undefined;
    return asset ? new Response(asset.body, { headers: asset.headers }) : new Response(null, { status: 404 });
  });
}
