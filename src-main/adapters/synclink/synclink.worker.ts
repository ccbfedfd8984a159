// The thread of one SyncLink port. koffi is loaded here, so a program that opens no SyncLink never loads it.
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import type { Device } from './device.ts';
import { type Libc, loadLibc } from './linux/abi.ts';
import { LinuxDevice } from './linux/linux-device.ts';
import type { Command, ThreadSetup } from './messages.ts';
import { Outbox } from './outbox.ts';
import { PortLoop } from './port-loop.ts';
import { DllDevice } from './windows/dll-device.ts';
import { type Dll, loadDll } from './windows/dll.ts';

const { path, driver, plan, backlog } = workerData as ThreadSetup;
const adapter = parentPort!;
let libc: Libc | undefined;
let dll: Dll | undefined;

function openDevice(): Device {
  if (driver.kind === 'dll') return new DllDevice((dll ??= loadDll(driver.standIn)), path);
  return new LinuxDevice((libc ??= loadLibc(driver.standIn)), path);
}

const outbox = new Outbox((batch) => adapter.postMessage(batch), backlog);
new PortLoop(openDevice, plan, outbox, () => receiveMessageOnPort(adapter)?.message as Command | undefined).run();
