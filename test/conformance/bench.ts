// Runs the suite against a station, on the virtual clock or on a loopback port.
import { onTestFinished } from 'vitest';
import { createAdapter } from '../../src-main/adapters/create-adapter.ts';
import { EmulatedCables } from '../../src-main/adapters/emulated/cables.ts';
import { realClock } from '../../src-main/system/real-clock.ts';
import { runConformance } from '../../src-main/tester/conformance/run.ts';
import { VirtualClock } from '../support/virtual-clock.ts';
import { PlainPrimary } from './plain-primary.ts';
import { PlainSecondary } from './plain-secondary.ts';
import { settle } from './virtual-time.ts';
import { freePort } from '../support/free-port.ts';

const PLAIN = { secondary: PlainSecondary, primary: PlainPrimary };

function adapterOn(line, role, clock, cables) {
  return createAdapter(
    line,
    { role, rateBps: 9600, encoding: 'nrz', controlledRts: false, clockSource: clock },
    cables,
  );
}

/** An emulated cable, `emulated:bench`, with the tester at one end and room for a device of this role at the other. */
export function bench(role) {
  const clock = new VirtualClock(1_800_000_000_000);
  const cables = new EmulatedCables(clock);
  const adapterFor = (end) => adapterOn('emulated:bench', end, clock, cables);
  const tester = adapterFor(role === 'primary' ? 'secondary' : 'primary');
  return {
    clock,
    cables,
    tester,
    adapterFor,
    addPlain: (options) => new PLAIN[role](clock, options).attach(adapterFor(role)),
    run: (device, options) =>
      settle(clock, runConformance(tester, { role, address: 0xc1, t1Ms: 200, ...device }, { clock, ...options })),
  };
}

export async function testPlain(role, station, device, options) {
  const { addPlain, run } = bench(role);
  await addPlain(station);
  return run(device, options);
}

export function idsWith(verdict, report) {
  return report.cases.filter((result) => result.verdict === verdict).map(({ id }) => id);
}

/** Each failure in a line, so that a test that expects none shows what went wrong. */
export function failures(report) {
  return report.cases.flatMap(({ id, failure }) => (failure ? [`${id}: ${failure.expected} / ${failure.seen}`] : []));
}

/**
 * Starts a plain secondary at C1 on a loopback port for the length of a test, and returns the LINE that reaches it.
 * With the fault `swaps-y-and-z` it fails the `frmr-nr-…` cases and `frmr-too-long`, and no others. On the real
 * clock, choose cases that never wait T1 out, such as `connect` and `frmr-nr-ahead`, and give a long T1.
 */
export async function listeningSecondary(options = { fault: 'swaps-y-and-z' }) {
  const port = await freePort();
  const adapter = adapterOn(`listen:${port}`, 'secondary', realClock);
  onTestFinished(() => adapter.close());
  await new PlainSecondary(realClock, options).attach(adapter);
  return `tcp:127.0.0.1:${port}`;
}
