// How the window reaches the engine. Both hosts carry the same calls, as JSON text.
import type { ExportFormatName } from '../decode/export-formats.ts';

export interface Channel {
  post(message: string): void;
  onMessage(listener: (message: string) => void): void;
}

export type MenuCommand =
  | { name: 'paste' | 'reread' | 'close' | 'demo' }
  | { name: 'page'; id: string }
  | { name: 'example'; example: string }
  | { name: 'recent'; path: string }
  | { name: 'export-as'; format: ExportFormatName };

/** One of the page's own commands, which the menu asks for with `{ name: 'page', id }`. */
export interface PageCommand {
  id: string;
  group: string;
  label: string;
  /** Such as `Ctrl+G` or `Alt+←`. */
  key?: string;
}

/** What Electron's preload puts at `window.zscopeDesktop`. In a browser it is absent. */
export interface DesktopBridge extends Channel {
  onMenuCommand(listener: (command: MenuCommand) => void): void;
  /** The menus are made from these, so they cannot differ from the page. */
  offerCommands(commands: PageCommand[]): void;
  /** Of a `File` that was dropped or pasted. It is empty for one that is not on disk. */
  pathOf(file: object): string;
}

export const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  // The terminal sizes its cells with style elements that it writes itself.
  "style-src 'self' 'unsafe-inline'",
  "font-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');
