// The adapters of this computer. None is opened, so listing them never disturbs a line.
import { printable } from '../../../src-shared/base/text.ts';
import { loadSerialBinding } from '../stream/serial-device.ts';
import { listDllPorts } from '../synclink/list-ports.ts';
import { USB_DEVICES } from './known-devices.ts';
import { type Device, readSysfs } from './sysfs.ts';

export interface FoundAdapter {
  description: string;
  /** It and the path are absent where the adapter has no port, and `problem` then says why. */
  line?: string;
  path?: string;
  /** `0403:6001`. */
  usbId?: string;
  /** What keeps it from being used, and what to do. */
  problem?: string;
}

export const NO_ADAPTERS_ADVICE =
  'No adapter was found. Plug one in, or install its driver. A line over the network needs none: use tcp:HOST:PORT or listen:PORT.';

/** `root` holds Linux's sys and dev folders. */
export async function listAdapters(root = '/'): Promise<FoundAdapter[]> {
  const devices = process.platform === 'linux' ? await readSysfs(root) : await askSystem();
  const inOrder = new Intl.Collator('en', { numeric: true });
  return devices.sort((a, b) => inOrder.compare(a.path ?? '', b.path ?? '')).map(describe);
}

async function askSystem(): Promise<Device[]> {
  const serialPorts = (await (await loadSerialBinding()).list()).map((port): Device => {
    const usbId = port.vendorId && `${port.vendorId}:${port.productId}`.toLowerCase();
    // On macOS, the tty name of a port waits for carrier where its cu name does not.
    const path = port.path.replace(/^\/dev\/tty\./, '/dev/cu.');
    const known = USB_DEVICES[usbId ?? ''];
    // Here a SyncLink is reached through its own library, and never as a serial port.
    return { path, usbId, known: known?.kind ? undefined : known, product: port.friendlyName ?? port.manufacturer };
  });
  const syncLinks = (await listDllPorts()).map(({ path, description }): Device => ({
    path,
    known: { name: description, kind: 'synclink' },
  }));
  return [...syncLinks, ...serialPorts];
}

function describe({ path, lastingPath = path, usbId, known, product, problem }: Device): FoundAdapter {
  const options = known?.framing ? `?framing=${known.framing}` : '';
  const line = lastingPath && `${known?.kind ?? 'serial'}:${lastingPath}${options}`;
  return { description: known?.name ?? printable(product || 'Serial port'), line, path, usbId, problem };
}
