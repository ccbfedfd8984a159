// Finds adapters on Linux from /sys and /dev alone, since a small system may have no udev.
import { access, constants, readFile, readdir, realpath } from 'node:fs/promises';
import { basename, dirname, join, sep } from 'node:path';
import { errorCode } from '../../system/system-error.ts';
import { PERMISSION_ADVICE } from '../stream/serial-device.ts';
import { type KnownDevice, MICROGATE_PCI_VENDOR, SYNCLINK_CARD, USB_DEVICES } from './known-devices.ts';

export interface Device {
  /** Absent where it has no port. */
  path?: string;
  /** Another name for the path, which it keeps when it is plugged in again. */
  lastingPath?: string;
  usbId?: string;
  known?: KnownDevice;
  /** What it calls itself. */
  product?: string;
  problem?: string;
}

/** The kernel reserves names for UARTs that are not there, and gives them this type. */
const NO_UART = '0';

// Devices come and go while they are read, and most attributes are optional.
const attribute = (folder: string, name: string): Promise<string | undefined> =>
  readFile(join(folder, name), 'utf8').then(
    (text) => text.trim(),
    () => undefined,
  );
const resolved = (link: string): Promise<string | undefined> => realpath(link).catch(() => undefined);

async function entriesOf(folder: string): Promise<string[]> {
  return (await readdir(folder).catch(() => [])).map((name) => join(folder, name));
}

async function usbIdOf(folder: string): Promise<string | undefined> {
  const vendor = await attribute(folder, 'idVendor');
  return vendor && `${vendor}:${await attribute(folder, 'idProduct')}`;
}

export async function readSysfs(root: string): Promise<Device[]> {
  const devices: Device[] = [];
  const foldersWithPorts: string[] = [];
  for (const tty of await entriesOf(join(root, 'sys/class/tty'))) {
    const folder = await resolved(join(tty, 'device'));
    const isCard = basename(tty).startsWith('ttySLG');
    if (!isCard && (folder === undefined || (await attribute(tty, 'type')) === NO_UART)) continue;
    const path = join(root, 'dev', basename(tty));
    const identity = isCard ? { known: SYNCLINK_CARD } : await usbIdentity(folder!, path, root);
    devices.push({ path, ...identity, problem: await accessProblem(path) });
    if (folder) foldersWithPorts.push(folder + sep);
  }

  const hasPort = async (link: string): Promise<boolean> => {
    const folder = (await resolved(link)) + sep;
    return foldersWithPorts.some((withPort) => withPort.startsWith(folder));
  };
  for (const link of await entriesOf(join(root, 'sys/bus/usb/devices'))) {
    const usbId = await usbIdOf(link);
    const known = USB_DEVICES[usbId ?? ''];
    if (known && !(await hasPort(link))) devices.push({ usbId, known, problem: known.withoutDriver });
  }
  for (const link of await entriesOf(join(root, 'sys/bus/pci/devices'))) {
    if ((await attribute(link, 'vendor')) !== `0x${MICROGATE_PCI_VENDOR}`) continue;
    if (!(await resolved(join(link, 'driver'))))
      devices.push({ known: SYNCLINK_CARD, problem: SYNCLINK_CARD.withoutDriver });
  }
  return devices;
}

async function usbIdentity(folder: string, path: string, root: string): Promise<Device> {
  const usbId = await usbIdOf(folder);
  if (!usbId) return folder === dirname(folder) ? {} : usbIdentity(dirname(folder), path, root);
  // Two devices without serial numbers would share one name, which could then pass from one to the other.
  const lastingPath = (await attribute(folder, 'serial')) ? await nameById(path, root) : undefined;
  return { usbId, known: USB_DEVICES[usbId], product: await attribute(folder, 'product'), lastingPath };
}

async function nameById(path: string, root: string): Promise<string | undefined> {
  for (const link of await entriesOf(join(root, 'dev/serial/by-id'))) {
    if (basename((await resolved(link)) ?? '') === basename(path)) return link;
  }
  return undefined;
}

/** Without opening it, which would raise its modem signals. */
function accessProblem(path: string): Promise<string | undefined> {
  return access(path, constants.R_OK | constants.W_OK).then(
    () => undefined,
    (error) =>
      errorCode(error) === 'ENOENT' ? `${path} is missing. In a container, pass the device in` : PERMISSION_ADVICE,
  );
}
