import { expect, it } from 'vitest';
import { stationSettings } from '../../src-shared/config/model.ts';
import { plainWorld } from '../simulation/world.ts';

it.each([false, true])('gives a disabled station another address while the others run on (loop: %s)', (loop) => {
  const world = plainWorld({ drops: 2, secondaryPorts: 1, loop });
  const { primary, ports, clock } = world;
  for (const port of ports) port.enableAll();
  clock.advance(1000);
  for (const port of ports) {
    expect(() => port.run((link) => link.removeStation(0xc1))).toThrow('still enabled');
    port.request(0xc1, 'disable');
  }
  clock.advance(2000);
  // The referee knows only the stations that the ports began with.
  world.referee.sending = () => {};
  const during = world.send(primary, 0xc2, 10);
  for (const port of ports) {
    port.run((link) => link.removeStation(0xc1));
    port.run((link) => link.addStation(stationSettings(port.role, 0x05, { loop, pollTimeoutMs: 60_000 })));
    port.request(0x05, 'enable');
  }
  clock.advance(1000);
  expect(during.status).toBe('IO_OK');
  expect(world.statuses.filter(({ address }) => address === 0x05)).toMatchObject([
    { status: 'IO_OK' },
    { status: 'IO_OK' },
  ]);
  expect(world.statuses.filter(({ address }) => address === 0xc2)).toHaveLength(2);
});
