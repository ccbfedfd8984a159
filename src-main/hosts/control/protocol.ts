// What both ends of the control socket agree on. The calls themselves are the methods of the services.
import type { Mux } from '../../mux/contract.ts';

/** Rises when a call changes or goes. A new call needs no new version. */
export const PROTOCOL_VERSION = 1;

export type Owner = 'zmasterd' | 'window';

export const WINDOW_OWNS_MUX = 'the mux belongs to a zscope window. Stop it there';

export interface Greeting {
  owner: Owner;
  pid: number;
}

/** What the server may call on a client. */
export interface ClientMethods {
  /** Resolves once the text is written, which paces the console. */
  consoleOutput(text: string): Promise<void>;
}

/** One client, as a service sees it. A service is a function from this to its methods. */
export interface Connection {
  client: ClientMethods;
  /** Aborts when the client has gone. */
  closed: AbortSignal;
  /** The mux of the moment. Throws a UserError if there is none. */
  mux(): Mux;
}
