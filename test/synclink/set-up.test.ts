// What the Port statement and LINE make of the hardware, and what is said when it cannot be had.
import { mkdirSync, readdirSync, readlinkSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { adviceOnOpening } from '../../src-main/adapters/synclink/linux/advice.ts';
import { listDllPorts } from '../../src-main/adapters/synclink/list-ports.ts';
import { openPort, until } from '../adapters/support.ts';
import { scratchFolder } from '../support/commands.ts';
import { SIGNAL, bench, skip } from './bench.ts';

const BOTH = SIGNAL.rts | SIGNAL.dtr;

function descriptorsOn({ path }) {
  const targetOf = (fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`);
    } catch {
      return '';
    }
  };
  return readdirSync('/proc/self/fd').filter((fd) => targetOf(fd).startsWith(dirname(path)));
}
const threads = () => process.report.getReport().workers.length;

describe.skipIf(skip).each(['Linux USB', 'Windows'])('%s', (driver) => {
  const [crc_type, own] = driver === 'Windows' ? [0xc001, { polled: 3 }] : [0x8001, { discipline: 13 }];
  const usual = { mode: 2, addr_filter: 0xff, crc_type, encoding: 0, flags: 0, clock_speed: 0, loopback: 0, ...own };
  const station = { ...usual, interface: 1, idle: 0, outputs: BOTH, transmitter: 1, receiver: 1, preamble: 0 };
  const internal = { flags: 0x0a00, clock_speed: 9600 };

  test.for([
    ['primary', '', {}, {}, '9600 NRZ'],
    ['secondary', '', { electrical: 'V35', encoding: 'nrzi' }, { interface: 2, encoding: 3 }, '9600 NRZI'],
    [
      'primary',
      '',
      { electrical: 'X21', controlledRts: true },
      { interface: 3, flags: 8, outputs: SIGNAL.dtr },
      '9600 NRZ',
    ],
    ['primary', '?clock=internal', { rateBps: 64_000 }, { ...internal, clock_speed: 64_000 }, '63834 NRZ'],
    [
      'primary',
      '?interface=rs485&rate=153600&clock=internal&rxclock=rxc&idle=ones&termination=false',
      {},
      { interface: 0x203, flags: 0x0800, clock_speed: 153_600, idle: 3 },
      '153600 NRZ',
    ],
    [
      'secondary',
      '?wires=2&clock=recovered&encoding=nrzi&rate=64000',
      {},
      { interface: 0x13, flags: 0x1900, clock_speed: 64_000, encoding: 3, outputs: SIGNAL.dtr, preamble: 2 },
      '63559 NRZI',
    ],
    ['primary', '?loopback=true', {}, { ...internal, loopback: 1, outputs: SIGNAL.dtr }, '9600 NRZ · loopback'],
    [
      'monitor',
      '?rxclock=txc',
      { electrical: 'RS530' },
      { interface: 0x213, flags: 0x8000, outputs: 0, transmitter: 0 },
      '9600 NRZ',
    ],
  ])('sets up a %s for "%s" and %j', async ([role, options, setup, differences, described]) => {
    const [device] = bench(driver);
    const port = await device.open(role, options, setup);
    const expected = { ...station, ...differences };
    expect(device.read(...Object.keys(expected))).toEqual(expected);
    expect(port.adapter.info.description).toBe(`SyncLink ${device.path} · ${described}`);
  });

  test.for([
    [{ unplugged: 1 }, '', /^cannot open SyncLink \S+0: there is no such device.*zscope ports/],
    [{ open_error: constants.errno.EACCES }, '', /is denied.*(dialout|administrator)/],
    [{}, '?clock=internal&rate=110', /no slower than 225 bit\/s/],
    [{}, '?clock=recovered&rate=2400000', /cannot recover a clock of 2400000 bit\/s.*clock=external/],
  ])('says what to do about %j %s, and leaves nothing behind', async ([knobs, options, message]) => {
    const [device] = bench(driver, knobs);
    const refusal = { name: 'UserError', message: expect.stringMatching(message) };
    await expect(device.open('primary', options)).rejects.toMatchObject(refusal);
    expect([descriptorsOn(device), threads()]).toEqual([[], 0]);
  });

  test('refuses a port that is in use without disturbing it, and takes it once it is free', async () => {
    const [device] = bench(driver);
    const first = await device.open('primary');
    await expect(device.open('monitor')).rejects.toThrow(/another program or port has it/);
    expect(device.read('outputs', 'transmitter')).toEqual({ outputs: BOTH, transmitter: 1 });
    await first.close();
    expect((await device.open('monitor')).log).toEqual(['line-up']);
  });

  test('closes with a frame stuck in the transmitter, and leaves no thread, descriptor or signal', async () => {
    const [device] = bench(driver, { modem_bps: 0 });
    const port = await device.open('primary');
    port.send({ bytes: new Uint8Array(4000) });
    await until(() => device.get('writes')).toBe(1);
    expect([descriptorsOn(device).length, threads()]).toEqual([1, 1]);
    await port.close();
    expect([descriptorsOn(device), threads()]).toEqual([[], 0]);
    expect(device.read('outputs', 'closed_sending')).toEqual({ outputs: 0, closed_sending: 0 });
  });
});

describe.skipIf(skip)('on Linux', () => {
  test('says how to get N_HDLC', async () => {
    const [device] = bench('Linux PCI', { no_discipline: 1 });
    await expect(device.open('primary')).rejects.toThrow(/sudo modprobe n_hdlc/);
    expect(descriptorsOn(device)).toEqual([]);
  });

  test('does not ask the PCI driver to recover a clock by 8, which it would ignore', async () => {
    const [device] = bench('Linux PCI');
    await expect(device.open('monitor', '?clock=recovered&rate=64000')).rejects.toThrow(/next rate below is 61440/);
  });

  test('refuses to be a secondary on a loop', async () => {
    await expect(bench('Linux PCI')[0].open('secondary', '', { loop: true })).rejects.toThrow(/on a loop/);
  });

  test("tells a missing device from another kind through the system's own C library", async () => {
    await expect(openPort('synclink:/dev/null', 'monitor')).rejects.toThrow(/it is not a SyncLink/);
    await expect(openPort(`synclink:${scratchFolder()}/ttySLG0`, 'monitor')).rejects.toThrow(
      /no such device|no driver/,
    );
  });

  test('names the driver that hardware without one needs', () => {
    const sysfs = scratchFolder();
    const put = (path, text = '') => {
      mkdirSync(dirname(join(sysfs, 'bus', path)), { recursive: true });
      writeFileSync(join(sysfs, 'bus', path), `${text}\n`);
    };
    const advice = () => adviceOnOpening('ENOENT', sysfs);
    put('usb/devices/1-2/idVendor', '2618');
    put('usb/devices/1-2/idProduct', '00b0');
    put('usb/devices/1-2/driver');
    put('usb/devices/1-2:1.0/bInterfaceNumber', '00');
    put('pci/devices/0000:03:00.0/vendor', '0x13c0');
    expect(advice()).toMatch(/Build synclink_usb/);
    put('usb/devices/1-2:1.0/driver');
    expect(advice()).toMatch(/modprobe synclink_gt/);
    put('pci/devices/0000:03:00.0/driver');
    expect(advice()).toMatch(/no such device/);
  });
});

describe.skipIf(skip)('on Windows', () => {
  test('lists the ports that the DLL knows', async () => {
    const devices = bench('Windows');
    devices[1].set({ unplugged: 1 });
    devices[2].set({ usb: 1 });
    expect(await listDllPorts()).toEqual([
      { path: 'MGHDLC1', description: 'Microgate SyncLink card' },
      { path: 'MGHDLC3', description: 'Microgate SyncLink USB' },
      { path: 'MGHDLC4', description: 'Microgate SyncLink card' },
    ]);
  });

  test('says how to get the DLL, and lists nothing without it', async () => {
    vi.stubEnv('ZSCOPE_TEST_SYNCLINK_DLL', join(scratchFolder(), 'mghdlc.dll'));
    onTestFinished(() => void vi.unstubAllEnvs());
    await expect(openPort('synclink:MGHDLC1', 'primary')).rejects.toThrow(/mghdlc.dll is missing.*Install/);
    expect(await listDllPorts()).toEqual([]);
  });
});
