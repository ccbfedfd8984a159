// The window shows bytes from untrusted lines and files, so it may go nowhere and ask for nothing.
import { app, session } from 'electron';

/** Must come before the app is ready. */
export function lockDownContents(): void {
  app.enableSandbox();
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-frame-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

/** Without a handler Electron grants every permission. Copying rows needs this one. */
export function lockDownPermissions(): void {
  const isGranted = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  session.defaultSession.setPermissionRequestHandler((_, permission, answer) => answer(isGranted(permission)));
  session.defaultSession.setPermissionCheckHandler((_, permission) => isGranted(permission));
}
