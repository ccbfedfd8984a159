// Who may talk to the server. A web page from anywhere can make the user's browser send requests to it.
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { TOKEN_PARAMETER } from '../../../src-shared/api/web.ts';
import { Refusal } from './respond.ts';

export function isLoopback(address: string): boolean {
  return address === '::1' || /^(::ffff:)?127\./.test(address);
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

export class Access {
  readonly token = randomBytes(24).toString('base64url');
  private readonly names: string[];

  constructor(listenHost: string, loopbackOnly: boolean) {
    const ownNames = loopbackOnly ? [] : [hostname(), `${hostname()}.local`];
    this.names = ['localhost', listenHost, ...ownNames].map((name) => name.toLowerCase());
  }

  /** Gives the address that was asked for, if the request names this machine and comes from no other site. */
  checkSender({ headers, url = '' }: IncomingMessage): URL {
    const site = URL.parse(`http://${headers.host ?? ''}`);
    // Another site can point a name of its own at this machine, but not a number. Any port passes, for SSH tunnels.
    if (!site || !(this.names.includes(site.hostname) || isIP(site.hostname.replace(/^\[|\]$/g, '')))) {
      throw new Refusal(403, 'zscope does not answer to this host name. Use the address that "zscope serve" printed.');
    }
    if (headers.origin !== undefined && headers.origin !== site.origin) {
      throw new Refusal(403, 'zscope does not take requests from the pages of other sites.');
    }
    const address = url.startsWith('/') ? URL.parse(site.origin + url) : null;
    if (!address) throw new Refusal(400, 'The address is malformed.');
    return address;
  }

  checkToken(address: URL): void {
    if (timingSafeEqual(digest(address.searchParams.get(TOKEN_PARAMETER) ?? ''), digest(this.token))) return;
    throw new Refusal(
      403,
      'This address has no token, or one from an earlier run.\n' +
        'Open the whole address that "zscope serve" printed when it started, with its "?token=".',
    );
  }
}
