import { UserError } from '../../../src-shared/base/user-error.ts';
import { driverHere } from './drivers.ts';

/** The ports that mghdlc.dll knows, which may include unplugged ones. None off Windows, or without the DLL. */
export async function listDllPorts(): Promise<{ path: string; description: string }[]> {
  const driver = driverHere();
  if (driver?.kind !== 'dll') return [];
  const [{ default: koffi }, { PORT, WINDOWS, loadDll }] = await Promise.all([
    import('koffi'),
    import('./windows/dll.ts'),
  ]);
  const ports = Buffer.alloc(WINDOWS.MGSL_MAX_PORTS * PORT.size);
  const count = new Uint32Array(1);
  try {
    if (loadDll(driver.standIn).MgslEnumeratePorts(ports, ports.length, count) !== 0) return [];
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
  return Array.from({ length: Math.min(count[0]!, WINDOWS.MGSL_MAX_PORTS) }, (_, index) => {
    const port = koffi.decode(ports, index * PORT.size, PORT) as { DeviceID: number; DeviceName: string };
    const model = port.DeviceID === WINDOWS.SYNCLINK_USB_DEVICE_ID ? 'USB' : 'card';
    return { path: port.DeviceName, description: `Microgate SyncLink ${model}` };
  });
}
