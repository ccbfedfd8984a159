import { describe, expect, it } from 'vitest';
import { parseControl } from '../../src-shared/frame/control.ts';
import { measureGoodput } from './goodput.ts';
import { plainWorld } from './world.ts';

describe.each(['primary', 'secondary', 'both'])('goodput on a clean line, sending from %s', (sender) => {
  it.each([
    { duplex: 'half', window: 1 },
    { duplex: 'full', window: 7 },
    { duplex: 'simultaneous', window: 7 },
    { duplex: 'simultaneous', window: 127 },
  ])('is 99 per cent of the bound with %j', (changes) => {
    const { share } = measureGoodput({ sender, delayMs: 5, ...changes });
    expect(share).toBeGreaterThan(0.99);
    expect(share).toBeLessThan(1.0001);
  });

  it.each([
    { rateBps: 64_000, delayMs: 50, window: 7 },
    { rateBps: 64_000, delayMs: 50, window: 4 },
    { rateBps: 2_048_000, delayMs: 5, window: 15 },
  ])('is 98.5 per cent of the bound two-way simultaneous, on a long line with %j', (changes) => {
    const { share } = measureGoodput({ sender, duplex: 'simultaneous', ...changes });
    expect(share).toBeGreaterThan(0.985);
    expect(share).toBeLessThan(1.0001);
  });

  it('is no less two-way simultaneous than by turns, where the round trip outlasts the window', () => {
    const goodputOf = (duplex) => measureGoodput({ sender, duplex, rateBps: 2_048_000, delayMs: 5 }).goodputBps;
    expect(goodputOf('simultaneous') / goodputOf('half')).toBeGreaterThan(0.995);
  });
});

describe('two-way simultaneous, with both ends sending through a tight window', () => {
  const DROP = 0xc1;

  /** Each drop has 200 messages, and the primary has as many for each as `fromPrimary` says. */
  function transfer(changes, fromPrimary = 200) {
    const line = { duplex: 'simultaneous', delayMs: 5, longestMessage: 256, t1Ms: 200, secondaryPorts: 1 };
    const world = plainWorld({ ...line, view: 'primary', ...changes });
    for (const port of world.ports) port.enableAll();
    for (const { address } of world.primary.stations) {
      for (let sent = 0; sent < fromPrimary; sent++) world.send(world.primary, address, 256);
      for (let sent = 0; sent < 200; sent++) world.send(world.secondaries[0], address, 256);
    }
    return world;
  }

  function finish(world) {
    world.runUntil(() => world.ledger.open === 0, 600_000);
    expect(world.ledger.messages.filter(({ status }) => status !== 'IO_OK').length).toBe(0);
  }

  /** The secondaries' RRs without F. */
  const spacersOf = ({ trace }) =>
    trace.records
      .filter(({ direction }) => direction === 'response')
      .map(({ bytes }) => parseControl(bytes, 8, 'response'))
      .filter(({ type, pf }) => type === 'RR' && !pf).length;

  // An RR is 1.9 % of a frame, and the first seven lines need one for each frame.
  it.each([
    { rateBps: 9600, delayMs: 0, window: 1, least: 0.975 },
    { rateBps: 64_000, delayMs: 5, window: 1, least: 0.98 },
    { rateBps: 2_048_000, delayMs: 5, window: 1, least: 0.99 },
    { rateBps: 64_000, delayMs: 5, window: 2, least: 0.975 },
    { rateBps: 64_000, delayMs: 20, window: 3, least: 0.97 },
    { rateBps: 2_048_000, delayMs: 1, window: 3, least: 0.965 },
    { rateBps: 64_000, delayMs: 50, window: 5, least: 0.97 },
    { rateBps: 9600, delayMs: 0, window: 2, least: 0.985 },
    { rateBps: 64_000, delayMs: 5, window: 3, least: 0.995 },
    { rateBps: 2_048_000, delayMs: 1, window: 4, least: 0.99 },
    { rateBps: 64_000, delayMs: 50, window: 6, least: 0.99 },
    { rateBps: 64_000, delayMs: 50, window: 3, least: 0.995 },
  ])('carries $least of the bound at $rateBps bit/s, $delayMs ms and window $window', ({ least, ...changes }) => {
    const { share } = measureGoodput({ sender: 'both', duplex: 'simultaneous', ...changes });
    expect(share).toBeGreaterThan(least);
    expect(share).toBeLessThan(1.0001);
  });

  it.each([1, 2, 3])('delivers everything through 5 per cent loss with window %i', (window) => {
    const world = transfer({ window, faults: ['loss', 'bit-error'], faultRate: 0.05 });
    finish(world);
    expect(spacersOf(world)).toBeGreaterThan(0);
  });

  it('recovers at once when a whole window of the primary is lost', () => {
    const world = transfer({ window: 2 });
    let informationFrames = 0;
    world.frameFaults.strike = (flight) => {
      if (flight.direction === 'command' && flight.bytes.length > 2)
        flight.lost = [50, 51].includes(informationFrames++);
    };
    const lost = world.ledger.messages[50];
    world.runUntil(() => informationFrames > 50, 600_000);
    // Ten frames' time. The turn could have lasted for hundreds.
    expect(world.runUntil(() => lost.delivered, 330)).toBe(true);
    expect(world.primary.errors).toBe(1);
  });

  it.each([1, 2, 3])('spends no RRs with window %i on a multipoint line', (window) => {
    const world = transfer({ window, drops: 2, delayMs: 1 });
    finish(world);
    expect(spacersOf(world)).toBe(0);
  });

  it('spends no RRs on a primary that sends now and then', () => {
    const world = transfer({ window: 2 }, 0);
    for (let sent = 0; sent < 10; sent++) {
      world.clock.advance(431);
      world.send(world.primary, DROP, 100);
    }
    finish(world);
    expect(spacersOf(world)).toBe(0);
  });
});
