// What the simulator's assertions leave open: that recovery costs no message and little time.
import { describe, expect, it } from 'vitest';
import { plainWorld } from './world.ts';

const DROP = 0xc1;

function enabled(changes) {
  const world = plainWorld({ view: 'primary', ...changes });
  for (const port of world.ports) port.enableAll();
  return world;
}

function exchange(world, count, senders = world.ports) {
  for (const port of senders) for (let sent = 0; sent < count; sent++) world.send(port, DROP, 20);
  world.runUntil(() => world.ledger.open === 0, 3_600_000);
  expect(world.ledger.messages.filter(({ status }) => status !== 'IO_OK').length).toBe(0);
}

const framesOf = ({ trace }) => trace.records.filter(({ kind }) => kind === 'frame');

describe('a primary against its secondaries', () => {
  const variants = ['half', 'full', 'simultaneous'].flatMap((duplex) =>
    [{}, { rej: true }, { modulo: 128, window: 127 }, { window: 1 }].map((changes) => ({ duplex, ...changes })),
  );

  it.each([...variants, { loop: true }])('delivers everything through 5 per cent loss with %j', (changes) => {
    exchange(enabled({ ...changes, delayMs: 2, faults: ['loss', 'bit-error'], faultRate: 0.05 }), 300);
  });

  it.each(['primary', 'secondary'])('gets back in step after one late final, with data from the %s', (sender) => {
    const world = enabled({ window: 1, delayMs: 5 });
    world.frameFaults.strike = (flight) => (flight.extraMs = world.line.frames === 20 ? 130 : 0);
    exchange(world, 200, [world.ports.find(({ role }) => role === sender)]);
    expect(world.primary.errors).toBeGreaterThan(0);
    expect(framesOf(world).filter(({ bytes }) => !(bytes[1] & 1)).length).toBeLessThan(204);
  });

  it('keeps a live drop within one T1 of its next poll, beside 20 dead ones', () => {
    const world = plainWorld({ drops: 21, secondaryPorts: 1, view: 'primary' });
    world.secondaries[0].request(DROP, 'enable');
    world.primary.enableAll();
    world.clock.advance(120_000);
    const polls = framesOf(world).filter(({ bytes, direction }) => direction === 'command' && bytes[0] === DROP);
    const gapsUs = polls.slice(1).map(({ timeUs }, index) => timeUs - polls[index].timeUs);
    // The first cycle has to find out which are dead.
    expect(Math.max(...gapsUs.slice(1))).toBeLessThan(160_000);
    expect(world.statuses.filter(({ status }) => status === 'IO_TX_RETRY')).toHaveLength(20);
  });

  it.each([{ duplex: 'half' }, { duplex: 'full' }, { duplex: 'simultaneous' }, { loop: true, loopPacingMs: 100 }])(
    'serves the others while one drop is busy, with %j',
    (changes) => {
      const world = enabled({ drops: 2, secondaryPorts: 1, ...changes });
      const sendTo = (address) => Array.from({ length: 100 }, () => world.send(world.primary, address, 4));
      const deliveredOf = (messages) => messages.filter(({ delivered }) => delivered).length;
      world.secondaries[0].request(DROP, 'deactivate');
      const [held, others] = [sendTo(DROP), sendTo(DROP + 1)];
      world.clock.advance(2000);
      expect([deliveredOf(held), deliveredOf(others)]).toEqual([0, 100]);
      world.secondaries[0].request(DROP, 'activate');
      world.clock.advance(2000);
      expect(deliveredOf(held)).toBe(100);
    },
  );
});
