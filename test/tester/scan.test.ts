import { expect, test } from 'vitest';
import { scan } from '../../src-main/tester/scan.ts';
import { hexByte, parseHex } from '../../src-shared/base/hex.ts';
import { lab, readAll, terminal } from '../mux/lab.ts';
import { VirtualClock } from '../support/virtual-clock.ts';
import { scriptedAdapter, settle } from './support.ts';

test('a scan finds every station with its XID, and the link that was up is not reset', async () => {
  const { mux, clock, enable, show, frames } = await lab({
    terminals: [
      terminal(1, '0:0', 'primary', 0x41),
      terminal(11, '0:1', 'secondary', 0x41, { xid: '020001712345', pollTimeoutMs: 1e6 }),
      terminal(12, '0:1', 'secondary', 0xfe),
    ],
  });
  await enable(1, 11, 12);
  const program = mux.openProgram();
  for (const zlu of [1, 11]) program.receiveFrom(zlu);
  const result = await settle(clock, scan(mux.portTools('0:0').lend('a scan'), {}, { clock }));
  expect(result).toMatchObject({ tried: 254, warnings: [] });
  expect(result.stations).toMatchObject([
    { address: 0x41, answer: 'XID', xid: '020001712345', fields: { 'xid.idblk': 0x017, 'xid.idnum': 0x12345 } },
    { address: 0xfe, answer: 'XID', xid: '', summary: 'Null XID' },
  ]);
  await clock.run(1000);
  expect(show(1).state).toBe('Up');
  expect(await readAll(program)).toEqual([]);
  expect(frames('0:0').filter(({ bytes }) => bytes[1] === 0x93)).toHaveLength(1);
});

async function scanOf(answer, options = { addresses: [1, 2, 3, 4, 5] }) {
  const clock = new VirtualClock();
  const adapter = scriptedAdapter(clock, answer);
  const result = await settle(clock, scan(adapter, options, { clock }));
  const found = result.stations.map(({ address, answer }) => `${hexByte(address)} ${answer}`);
  return { ...result, found, controls: new Set(adapter.frames.map(({ bytes }) => hexByte(bytes[1]))) };
}

test('a scan finds stations that are slow, lack XID or collide, with XID and TEST alone', async () => {
  const { found, controls } = await scanOf((bytes) => {
    if (bytes[0] === 1) return [{ bytes: parseHex('01 bf 020001712345'), afterMs: 700 }];
    if (bytes[0] === 2 && bytes[1] === 0xf3) return ['02 f3'];
    if (bytes[0] === 3) return ['03 1f'];
    if (bytes[0] === 4) return [{ bytes: parseHex('77 12 34'), fcs: 'bad' }];
  });
  expect(found).toEqual(['01 XID', '02 TEST', '03 DM', '04 damaged']);
  expect(controls).toEqual(new Set(['E3', 'BF', 'F3']));
});

test('a line that echoes is not taken for 254 stations', async () => {
  expect(await scanOf((bytes) => [{ bytes }], {})).toMatchObject({
    found: [],
    problem: expect.stringContaining('echo=true'),
  });
});

test('a station that answers every address is found once, with a warning', async () => {
  const { found, warnings } = await scanOf((bytes) => (bytes[0] ? ['c1 bf'] : []));
  expect(found).toEqual(['C1 XID']);
  expect(warnings).toEqual([expect.stringContaining('C1 spoke before it was polled')]);
});

test('FF is no address to scan', async () => {
  await expect(scanOf(undefined, { addresses: [0xff] })).rejects.toThrow('01 to FE');
});
