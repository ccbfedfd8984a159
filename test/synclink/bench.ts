// Builds the C stand-ins for the drivers, and lets a test work the far side of them.
// The adapter's thread runs from `out/main`, so build before running these tests by themselves.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import koffi from 'koffi';
import { afterAll, onTestFinished, vi } from 'vitest';
import { parseHex } from '../../src-shared/base/hex.ts';
import { openPort, until } from '../adapters/support.ts';
import { scratchFolder } from '../support/commands.ts';
import { lacks } from '../support/needs.ts';

export const skip = lacks('gcc', 'synclink.h');

const LIBC = { source: 'linux-driver.c', variable: 'ZSCOPE_TEST_SYNCLINK_LIBC' };
export const DRIVERS = {
  'Linux PCI': { ...LIBC, prefix: 'ttySLG', habits: { status_byte: 1 } },
  'Linux USB': { ...LIBC, prefix: 'ttyUSB', habits: { usb: 1 } },
  Windows: { source: 'mghdlc.c', variable: 'ZSCOPE_TEST_SYNCLINK_DLL', prefix: 'MGHDLC', habits: {} },
};

export const SIGNAL = { dcd: 0x01, ri: 0x04, cts: 0x10, rts: 0x20, dsr: 0x40, dtr: 0x80 };
const ARRIVALS = { whole: 0, aborted: 2, overrun: 3 };

const buildFolder = mkdtempSync(join(tmpdir(), 'zscope-test-'));
afterAll(() => rmSync(buildFolder, { recursive: true, force: true }));
const built = new Map();

function standIn(source) {
  if (built.has(source)) return built.get(source);
  const path = join(buildFolder, `${source}.so`);
  const flags = ['-O1', '-U_FORTIFY_SOURCE', '-shared', '-fPIC', '-pthread'];
  execFileSync('gcc', [...flags, '-o', path, 'bench.c', source], { cwd: join(import.meta.dirname, 'stand-ins') });
  const library = koffi.load(path);
  built.set(source, {
    path,
    create: library.func('void test_create(const char *)'),
    knob: library.func('int test_knob(const char *, const char *, int)'),
    inject: library.func('void test_inject(const char *, int, const void *, int, int)'),
  });
  return built.get(source);
}

/** Four ports with a modem's clock. 0 and 1 are cabled together; 2 taps what 0 sends, and 3 what 1 sends. */
export function bench(driver, knobs = {}) {
  const { source, variable, prefix, habits } = DRIVERS[driver];
  const library = standIn(source);
  const folder = scratchFolder();
  library.create(join(folder, `${prefix}0`));
  vi.stubEnv(variable, library.path);
  onTestFinished(() => void vi.unstubAllEnvs());

  return [0b0110, 0b1001, 0, 0].map((heard_by, number) => {
    const path = join(folder, `${prefix}${number}`);
    writeFileSync(path, '');
    const device = {
      path,
      line: `synclink:${path}`,
      get: (name) => library.knob(path, name, -1),
      read: (...names) => Object.fromEntries(names.map((name) => [name, device.get(name)])),
      set: (values) => Object.entries(values).forEach(([name, value]) => library.knob(path, name, value)),
      /** `frame` is bytes or hex, with its FCS. */
      inject(frame, { as = 'whole', times = 1 } = {}) {
        const bytes = typeof frame === 'string' ? parseHex(frame) : frame;
        library.inject(path, ARRIVALS[as], bytes, bytes.length, times);
      },
      async open(role, options = '', setup = {}) {
        const port = await openPort(device.line + options, role, setup);
        port.losses = [];
        port.on.event = (event) => 'count' in event && port.losses.push(event);
        await until(() => port.up).toBe(true);
        return port;
      },
    };
    device.set({ heard_by, modem_bps: 2_048_000, max_frame: 4096, ...habits, ...knobs });
    return device;
  });
}
