/** In a browser, fetches a file that the engine has written. On the desktop it is saved already, and has no address. */
export function download({ name, downloadUrl }: { name: string; downloadUrl?: string }): void {
  if (downloadUrl) Object.assign(document.createElement('a'), { href: downloadUrl, download: name }).click();
}
