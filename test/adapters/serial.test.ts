import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SerialPort } from 'serialport';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { sleep } from '../../src-shared/base/clock.ts';
import { parseHex } from '../../src-shared/base/hex.ts';
import { frameOf } from '../line/support.ts';
import { scratchFolder } from '../support/commands.ts';
import { lacks } from '../support/needs.ts';
import { ptyPair } from '../support/pty.ts';
import { VirtualClock } from '../support/virtual-clock.ts';
import { openPort, until } from './support.ts';

describe.skipIf(lacks('socat'))('on a pseudo-terminal', () => {
  test('shows the rate in force', async () => {
    const { a, b } = await ptyPair();
    const ports = [await openPort(`serial:${a}?baud=153600`, 'primary'), await openPort(`serial:${b}`, 'monitor')];
    expect(ports.map(({ adapter }) => adapter.info)).toMatchObject([
      { description: `Serial ${a} · 153600 start/stop`, rateBps: 153_600, startStop: true },
      { rateBps: 9600 },
    ]);
  });

  test('says what to do about a missing device, a busy port and a plain file', async () => {
    const { a } = await ptyPair();
    const file = join(scratchFolder(), 'busy');
    writeFileSync(file, '');
    await openPort(`serial:${a}`, 'primary');
    await expect(openPort(`serial:${a}x`, 'primary')).rejects.toThrow(/no such device\. Check that it is plugged in/);
    await expect(openPort(`serial:${a}`, 'primary')).rejects.toThrow(/another program is using it/);
    await expect(openPort(`serial:${file}`, 'primary')).rejects.toThrow(/not a serial device/);
  });

  test('comes back after it is unplugged in the middle of traffic', async () => {
    const { a, b, unplug, plug } = await ptyPair();
    const ports = [await openPort(`serial:${a}`, 'primary'), await openPort(`serial:${b}`, 'secondary')];
    for (const port of ports) port.on.received = () => port.up && port.send(frameOf('C1 11'));
    for (let round = 0; round < 2; round++) {
      await until(() => ports.map((port) => port.up)).toEqual([true, true]);
      const before = ports[0].frames.length;
      ports[0].send(frameOf('C1 11'));
      await until(() => ports[0].frames.length).toBeGreaterThan(before + 10);
      await unplug();
      await until(() => ports.map((port) => port.up)).toEqual([false, false]);
      await plug();
    }
    expect(ports[0].log).toContain(`line-down: ${a} has gone; waiting for it to be plugged in again`);
  });
});

describe('on a stand-in for a UART, which has the signals and pace that a pseudo-terminal lacks', () => {
  function fakeOpen(open) {
    const spy = vi.spyOn(SerialPort.binding, 'open').mockImplementation(open);
    onTestFinished(() => spy.mockRestore());
    return spy;
  }

  function fakeUart({ baudRate = 9600, drainMs = 0 } = {}) {
    const clock = new VirtualClock();
    const uart = { clock, calls: [], inputs: { cts: true, dsr: true, dcd: false } };
    const note = async (call) => void uart.calls.push(`${clock.nowMs()} ${call}`);
    const done = async () => undefined;
    uart.open = fakeOpen(async () => ({
      read: (buffer) =>
        new Promise((resolve) => {
          uart.arrive = (hex) => resolve({ bytesRead: Buffer.from(parseHex(hex)).copy(buffer) });
        }),
      write: (bytes) => note(`write ${bytes.length}`),
      set: ({ rts, dtr }) => note(`RTS ${rts}${dtr ? '' : ', DTR false'}`),
      drain: () => sleep(clock, drainMs),
      get: async () => uart.inputs,
      getBaudRate: async () => ({ baudRate }),
      flush: done,
      close: done,
    }));
    return uart;
  }

  async function started(uart, role, { options = '', ...setup } = {}) {
    const port = await openPort(`serial:COM3${options}`, role, { clock: uart.clock, ...setup });
    await until(() => port.up).toBe(true);
    return port;
  }

  test('holds controlled RTS until the last byte has had time to leave', async () => {
    const uart = fakeUart();
    const port = await started(uart, 'primary', { controlledRts: true });
    port.send(frameOf('C1 93'), frameOf('C1 11'));
    await uart.clock.run(50);
    expect(uart.calls).toEqual(['0 RTS false', '0 RTS true', '0 write 6', '6.25 write 6', '12.5 RTS false']);
    expect(port.sentFrames.map((frame) => frame.timeMs)).toEqual([6.25, 12.5]);
  });

  test('reports a poll before its answer, even if the driver is slow to say that it left', async () => {
    const uart = fakeUart({ drainMs: 30 });
    const port = await started(uart, 'primary');
    port.send(frameOf('C1 93'));
    await uart.clock.run(15);
    uart.arrive('7E C1 73 29 9D 7E');
    await uart.clock.run(50);
    expect(port.log).toEqual(['line-up', 'sent c193 good', 'drained', 'received c173 good']);
    expect(port.sentFrames[0].timeMs).toBeLessThanOrEqual(port.frames[0].timeMs);
  });

  test('a monitor reports changes of the signals, and only lowers what opening the port raised', async () => {
    const uart = fakeUart();
    const port = await started(uart, 'monitor');
    await uart.clock.run(500);
    uart.inputs = { ...uart.inputs, dcd: true };
    await uart.clock.run(500);
    expect(port.signals).toEqual([{ ...uart.inputs, dcd: false }, uart.inputs]);
    expect(uart.calls).toEqual(['0 RTS false, DTR false']);
  });

  test.each([
    ['?rts=inverted', '0 RTS true, DTR false'],
    ['?rts=on', '0 RTS true'],
  ])('a monitor with %s sets %s', async (options, call) => {
    const uart = fakeUart();
    await started(uart, 'monitor', { options });
    expect(uart.calls).toEqual([call]);
  });

  test.each([
    ['', ['0 RTS true', '0 write 6']],
    ['?rts=sending', ['0 RTS false', '0 RTS true', '0 write 6', '6.25 RTS false']],
    ['?rts=inverted', ['0 RTS true', '0 RTS false', '0 write 6', '6.25 RTS true']],
    ['?rts=sending&parity=even&stopbits=2', ['0 RTS false', '0 RTS true', '0 write 6', '7.5 RTS false']],
  ])('drives RTS for %j', async (options, calls) => {
    const uart = fakeUart();
    (await started(uart, 'primary', { options })).send(frameOf('C1 93'));
    await uart.clock.run(50);
    expect(uart.calls).toEqual(calls);
  });

  test('sets parity and stop bits, and shows them', async () => {
    const uart = fakeUart();
    const port = await started(uart, 'primary', { options: '?parity=odd&stopbits=2' });
    expect(uart.open.mock.calls).toMatchObject([[{ baudRate: 9600, parity: 'odd', stopBits: 2 }]]);
    expect(port.adapter.info.description).toBe('Serial COM3 8O2 · 9600 start/stop');
  });

  test('leaves the turnaround delay after a poll, and only what is left of it', async () => {
    const uart = fakeUart();
    const port = await started(uart, 'secondary', { options: '?rts=sending&turnaround=3' });
    await uart.clock.run(10);
    uart.arrive('7E C1 93 27 7A 7E');
    await uart.clock.run(1);
    port.send(frameOf('C1 73'));
    await uart.clock.run(50);
    expect(uart.calls).toEqual(['0 RTS false', '13 RTS true', '13 write 6', '19.25 RTS false']);
  });

  test('dates the frames of one read by the bytes that follow them', async () => {
    const uart = fakeUart();
    const port = await started(uart, 'monitor');
    await uart.clock.run(20);
    uart.arrive('7E C1 93 27 7A 7E 7E C1 73 29 9D 7E');
    await uart.clock.run(1);
    expect(port.frames.map((frame) => frame.timeMs)).toEqual([13.75, 20]);
  });

  test("never opens a dongle at the line's rate, since 1200 would start its boot loader", async () => {
    const uart = fakeUart({ baudRate: 115_200 });
    await openPort('serial:COM3?framing=sdlcbridge&baud=1200', 'monitor', { clock: uart.clock });
    expect(uart.open.mock.calls).toMatchObject([[{ baudRate: 115_200, hupcl: true }]]);
  });

  test('shows a rate that is near enough, and refuses one that is not', async () => {
    fakeUart({ baudRate: 115_385 });
    expect((await openPort('serial:COM3?baud=115200', 'primary')).adapter.info.rateBps).toBe(115_385);
    await expect(openPort('serial:COM3?baud=153600', 'primary')).rejects.toThrow(/153600 bit\/s: it set 115385/);
  });

  test.each([
    ['Error: Permission denied, cannot open COM3', /Join the group/],
    ['Opening COM3: Access denied', /another program/],
    ['Opening COM3: File not found', /no such device/],
    ['Open (SetCommState): Unknown error code 87', /does not take that rate/],
  ])('explains "%s"', async (message, advice) => {
    fakeOpen(() => Promise.reject(new Error(message)));
    await expect(openPort('serial:COM3', 'primary')).rejects.toThrow(advice);
  });
});
