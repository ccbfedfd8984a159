import { chmodSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { SerialPort } from 'serialport';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { listAdapters } from '../../src-main/adapters/discovery/list-adapters.ts';
import { parseLine } from '../../src-main/adapters/line-spec.ts';
import { jsonLines, run, scratchFolder } from '../support/commands.ts';

/** A /sys and a /dev laid out as Linux has them. */
function computer() {
  const root = scratchFolder();
  const at = (path) => (mkdirSync(dirname(join(root, path)), { recursive: true }), join(root, path));
  const files = (folder, attributes) => {
    for (const [name, text] of Object.entries(attributes)) writeFileSync(at(`${folder}/${name}`), `${text}\n`);
  };
  const link = (path, target) => symlinkSync(join(root, target), at(path));
  function tty(name, folder, attributes = {}) {
    files('dev', { [name]: '' });
    files(`sys/class/tty/${name}`, { dev: '4:64', ...attributes });
    if (!folder) return;
    files(folder, { uevent: '' });
    link(`sys/class/tty/${name}/device`, folder);
  }
  function usb(place, id, ttyName, attributes) {
    const [idVendor, idProduct] = id.split(':');
    const folder = `sys/devices/usb1/${place}`;
    files(folder, { idVendor, idProduct, ...attributes });
    link(`sys/bus/usb/devices/${place}`, folder);
    if (ttyName) tty(ttyName, `${folder}/${place}:1.0${ttyName.startsWith('ttyUSB') ? `/${ttyName}` : ''}`);
  }
  const list = async () => JSON.parse(JSON.stringify(await listAdapters(root)).replaceAll(root, ''));
  return { root, files, link, tty, usb, list };
}

describe.runIf(process.platform === 'linux')('on Linux', () => {
  test('names each adapter and its LINE, and leaves out consoles and UARTs that are not there', async () => {
    const { tty, usb, link, list } = computer();
    tty('tty1');
    tty('ttyS0', 'sys/devices/pnp0/00:04', { type: 4 });
    tty('ttyS1', 'sys/devices/platform/serial8250', { type: 0 });
    tty('ttySLG0');
    usb('1-1', '0403:6001', 'ttyUSB10', { serial: 'A1' });
    link('dev/serial/by-id/usb-FTDI_A1-if00-port0', 'dev/ttyUSB10');
    usb('1-2', '1a86:7523', 'ttyUSB2');
    link('dev/serial/by-id/usb-1a86_USB_Serial-if00-port0', 'dev/ttyUSB2');
    usb('1-3', '2618:00b0', 'ttyUSB0');
    usb('1-4', '303a:80c2', 'ttyACM0');
    usb('1-5', '1eaf:0004', 'ttyACM1');
    usb('1-6', '1234:5678', 'ttyACM2', { product: 'Odd\x1b[2J' });
    usb('1-7', '046d:c077');
    const adapters = await list();
    expect(adapters.map(({ line, description }) => [line, description])).toEqual([
      ['serial:/dev/ttyACM0?framing=hdlcgw', 'LOLIN ESP32-S2 Mini, as in an HDLCGW'],
      ['serial:/dev/ttyACM1?framing=sdlcbridge', 'STM32 board, as in an SDLCBridge'],
      ['serial:/dev/ttyACM2', 'Odd\\x1B[2J'],
      ['serial:/dev/ttyS0', 'Serial port'],
      ['synclink:/dev/ttySLG0', 'Microgate SyncLink card'],
      ['synclink:/dev/ttyUSB0', 'Microgate SyncLink USB'],
      ['serial:/dev/ttyUSB2', 'WCH CH340 USB UART'],
      ['serial:/dev/serial/by-id/usb-FTDI_A1-if00-port0', 'FTDI FT232R USB UART'],
    ]);
    for (const { line, problem } of adapters)
      expect([parseLine(line).path, problem]).toEqual([expect.any(String), undefined]);
  });

  test('says what to do about an adapter without its driver', async () => {
    const { usb, files, list } = computer();
    usb('1-1', '2618:00b0');
    usb('1-10', '2618:00b0', 'ttyUSB0');
    files('sys/bus/pci/devices/0000:03:00.0', { vendor: '0x13c0' });
    expect(await list()).toEqual([
      {
        description: 'Microgate SyncLink USB',
        usbId: '2618:00b0',
        problem: expect.stringMatching(/Build synclink_usb/),
      },
      { description: 'Microgate SyncLink card', problem: expect.stringMatching(/modprobe synclink_gt/) },
      {
        description: 'Microgate SyncLink USB',
        usbId: '2618:00b0',
        path: '/dev/ttyUSB0',
        line: 'synclink:/dev/ttyUSB0',
      },
    ]);
  });

  test.skipIf(process.getuid?.() === 0)('says what to do about permission', async () => {
    const { root, usb, list } = computer();
    usb('1-1', '0403:6001', 'ttyUSB0');
    chmodSync(join(root, 'dev/ttyUSB0'), 0o400);
    expect(await list()).toMatchObject([{ problem: expect.stringMatching(/Join the group/) }]);
  });

  test('finds nothing where there is no /sys', async () => {
    expect(await computer().list()).toEqual([]);
  });

  test('zscope ports needs no udevadm, and either lists adapters or gives advice', async () => {
    const { status, stdout, stderr } = await run('zscope', ['ports', '--json'], { env: { PATH: '' } });
    expect([status, jsonLines(stdout)]).toEqual([0, await listAdapters()]);
    expect(stderr).toMatch(stdout ? /^$/ : /^No adapter was found/);
  });
});

test("elsewhere, takes the system's list", async () => {
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin');
  const list = vi.spyOn(SerialPort.binding, 'list');
  onTestFinished(() => [platform, list].forEach((spy) => spy.mockRestore()));
  list.mockResolvedValue([{ path: '/dev/tty.usbmodem01', vendorId: '303A', productId: '80C2' }]);
  expect(await listAdapters()).toMatchObject([
    { line: 'serial:/dev/cu.usbmodem01?framing=hdlcgw', usbId: '303a:80c2' },
  ]);
});
