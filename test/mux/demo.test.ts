import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startDemo } from '../../src-main/mux/demo/start-demo.ts';
import { ebcdicText } from '../../src-shared/decode/ebcdic.ts';
import { portConfig } from '../../src-shared/config/model.ts';
import { scratchFolder } from '../support/commands.ts';
import { lacks } from '../support/needs.ts';
import { VirtualClock } from '../support/virtual-clock.ts';
import { readAll } from './lab.ts';

async function demo(seed) {
  const clock = new VirtualClock(1_700_000_000_000);
  const records = [];
  const mux = await startDemo({ clock, seed, sink: { write: (record) => records.push(record) } });
  onTestFinished(() => mux.close());
  const frames = () => records.filter(({ kind }) => kind === 'frame');
  const messages = (address) =>
    frames().filter(
      ({ port, bytes, fcs }) =>
        port === '0:0' && fcs === 'good' && bytes.length > 2 && (!address || bytes[0] === address),
    );
  return { mux, clock, records, frames, messages };
}

const isActpu = ({ bytes }) => bytes[8] === 0x6b && bytes[11] === 0x11;

describe('the demo', () => {
  test.each([1, 2, 3])('has live drops, a dead one and a line error within seconds (seed %i)', async (seed) => {
    const { mux, clock, frames, messages } = await demo(seed);
    await clock.run(8000);
    const { systemName, terminals } = mux.snapshot();
    expect(systemName).toMatch(/emulated/);
    expect(terminals.filter(({ state }) => !state.startsWith('Up')).map(({ config }) => config.zlu)).toEqual([4]);
    expect(frames().some(({ fcs, damage }) => fcs === 'bad' || damage)).toBe(true);
    for (const address of [0xc1, 0xc2, 0xc3]) {
      expect(
        messages(address)
          .map(({ bytes }) => ebcdicText(bytes))
          .join(),
      ).toMatch(/ENTER USERID.*LOGON OPER/);
    }
  });

  test('replays from its seed, and leaves no timer behind', async () => {
    const runs = [await demo(5), await demo(5)];
    for (const { mux, clock } of runs) {
      await clock.run(4000);
      await mux.close();
      await clock.run(1000);
      expect(clock.step()).toBe(false);
    }
    expect(runs[0].records).toEqual(runs[1].records);
  });

  test('gives way to the user, and starts again afterwards', async () => {
    const { mux, clock, messages, records } = await demo();
    await clock.run(3000);
    const user = mux.openProgram();
    user.receiveFrom(11);
    mux.request(2, 'disable');
    await clock.run(2000);
    await readAll(user);
    records.length = 0;
    void user.send(1, Uint8Array.of(1, 2, 3));
    await clock.run(6000);
    expect(await readAll(user)).toEqual([{ kind: 'message', zlu: 11, data: Uint8Array.of(1, 2, 3) }]);
    expect(messages(0xc2)).toEqual([]);
    expect(messages(0xc3)).not.toEqual([]);

    user.close();
    mux.request(2, 'enable');
    await clock.run(8000);
    for (const address of [0xc1, 0xc2]) expect(messages(address).filter(isActpu)).toHaveLength(1);
  });

  test('sends nothing on a line that the user has set up', async () => {
    const { mux, clock, messages, records } = await demo();
    await clock.run(1000);
    for (const port of ['0:0', '0:1']) {
      const terminals = mux.config.terminals.filter((terminal) => terminal.port === port);
      await mux.configurePort(portConfig(port, { lines: ['emulated:mine'] }), terminals);
    }
    for (const zlu of [1, 11]) mux.request(zlu, 'enable');
    await clock.run(100);
    records.length = 0;
    await clock.run(3000);
    expect(mux.snapshot().terminals[0]).toMatchObject({ state: 'Up', receiver: undefined });
    expect(messages()).toEqual([]);
  });

  test.skipIf(lacks('tshark'))('speaks SNA that tshark reads, with a positive response to each request', async () => {
    const { clock, messages } = await demo();
    await clock.run(40_000);
    const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
    const packets = messages().flatMap(({ bytes }) => [words(0, 0, bytes.length, bytes.length), bytes]);
    const path = join(scratchFolder(), 'demo.pcap');
    writeFileSync(path, Buffer.concat([words(0xa1b2c3d4, 0x00040002, 0, 0, 65_535, 268), ...packets]));
    const fields = ['sna.th.fid', 'sna.rh.rri', 'sna.rh.ru_category', 'sna.rh.rti', '_ws.malformed'];
    const args = ['-r', path, '-T', 'fields', '-E', 'separator=,', ...fields.flatMap((field) => ['-e', field])];
    const rows = execFileSync('tshark', args, { encoding: 'utf8', stdio: 'pipe' }).trim().split('\n');
    expect(rows.length).toBeGreaterThan(60);
    expect(new Set(rows)).toEqual(new Set(['0x02,0,0x03,,', '0x02,1,0x03,0,', '0x02,0,0x00,,', '0x02,1,0x00,0,']));
  });
});
