// What to tell the user when a SyncLink cannot be used on Linux.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

export const ADVICE = {
  gone: 'it has gone. Plug it in again',
  busy: 'another program or port has it. Close that one (fuser -v names it), and keep ModemManager off the device',
  otherDevice: 'it is not a SyncLink. "zscope ports" lists those present; an ordinary serial port takes serial:',
  noDiscipline: 'the kernel has not loaded the N_HDLC line discipline. Run "sudo modprobe n_hdlc"',
};

const HARDWARE = [
  {
    bus: 'usb',
    ids: { idVendor: '2618', idProduct: '00b0' },
    advice:
      "a SyncLink USB is plugged in, but has no driver. Build synclink_usb from Microgate's Linux SDK and load it",
  },
  {
    bus: 'pci',
    ids: { vendor: '0x13c0' },
    advice: 'a SyncLink card is fitted, but has no driver. Run "sudo modprobe synclink_gt"',
  },
];

export function adviceOnOpening(code: string, sysfs = '/sys'): string {
  if (code === 'EACCES' || code === 'EPERM') {
    return 'permission is denied. Join the group that owns it, as with "sudo usermod -aG dialout $USER", and log in again';
  }
  if (code === 'EBUSY') return ADVICE.busy;
  if (code === 'EISDIR') return ADVICE.otherDevice;
  if (!['ENOENT', 'ENODEV', 'ENXIO', 'ENOTDIR'].includes(code))
    return `the system answered ${code}. See what dmesg says`;
  const driverless = HARDWARE.find(({ bus, ids }) => lacksDriver(join(sysfs, 'bus', bus, 'devices'), ids));
  return driverless?.advice ?? 'there is no such device. Plug it in, or find its name with "zscope ports"';
}

function lacksDriver(devices: string, ids: Partial<Record<string, string>>): boolean {
  if (!existsSync(devices)) return false;
  return readdirSync(devices).some((name) => {
    if (!Object.entries(ids).every(([file, id]) => attribute(join(devices, name, file)) === id)) return false;
    // A USB driver binds to the device's first interface.
    const firstInterface = join(devices, `${name}:1.0`);
    return !existsSync(join(existsSync(firstInterface) ? firstInterface : join(devices, name), 'driver'));
  });
}

function attribute(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8').trim();
  } catch {
    return undefined;
  }
}
