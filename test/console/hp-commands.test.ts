import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkedMessage } from '../../src-main/console/zterm/test-messages.ts';
import { readConfigFile } from '../../src-main/mux/config-file.ts';
import { startMux } from '../../src-main/mux/start-mux.ts';
import { filesInside } from '../../src-main/system/file-scope.ts';
import { projectRoot, scratchFolder } from '../support/commands.ts';
import { VirtualClock } from '../support/virtual-clock.ts';
import { open, pipe, sampleMux } from './harness.ts';

async function enabledMux() {
  const mux = await sampleMux();
  for (const zlu of [1, 2, 11, 12]) mux.request(zlu, 'enable');
  return mux;
}

/** What the commands printed, without the greeting, the echoes and the links coming up. */
async function results(mux, kind, commands, options) {
  const { status, lines } = await pipe(mux, kind, commands, options);
  return { status, lines: lines.filter((line) => !/^(ZCOM|Primary ZLU|Z\w+>)|link up/.test(line)) };
}

describe('zterm', () => {
  test('RV passes what TV sent, run after run', async () => {
    const { status, lines } = await results(await enabledMux(), 'zterm', 'rc 11\ntv 1 12 0 9\ntv 1 99 0 9\nrv 0');
    expect([status, lines.at(-2), lines.at(-1)]).toEqual([
      0,
      expect.stringMatching(/^18 messages/),
      '0 lost, 0 repeated, 0 corrupt',
    ]);
  });

  test('RV reports messages that are lost, repeated, cut short or yet to come', async () => {
    const mux = await enabledMux();
    const session = open(mux, 'zterm');
    session.input.end('rc 11\nrv 2\n');
    await session.shows(/rv 2/);
    const sender = mux.openProgram();
    const message = (number) => checkedMessage({ number, total: 10, application: 0, length: 20 });
    for (const data of [1, 2, 2, 5, message(6).subarray(0, 19), 7])
      void sender.send(1, data.length ? data : message(data));
    const { status, lines } = await session.finished();
    expect(lines.filter((line) => /^ZLU 11: (?!link)/.test(line))).toEqual([
      'ZLU 11: message 2 came again or out of order',
      'ZLU 11: 2 lost before message 5',
      'ZLU 11: a message of 19 bytes is corrupt, or is not from TV',
    ]);
    expect([status, lines.at(-1)]).toEqual([1, '2 lost, 1 repeated, 1 corrupt, 3 not yet arrived']);
  });

  test('XM sends on each terminal of a range, and one that fails does not stop the others', async () => {
    const mux = await enabledMux();
    expect((await results(mux, 'zterm', 'xm 1 9 40 0 3')).lines).toEqual(['XM test complete!!!']);
    const { status, lines } = await results(mux, 'zterm', 'cn 2,,di\nxm 1 9 40 0 3');
    expect([status, lines.at(-1)]).toEqual([1, 'XM test stopped: 3 of 6 delivered']);
    expect(mux.snapshot().terminals.map(({ received }) => received)).toEqual([0, 0, 6, 3]);
  });

  test('PE, RE, SZ, QL and TM work the queue', async () => {
    const { lines } = await results(
      await enabledMux(),
      'zterm',
      'sl 1\nrc 11\nse 1 A\nsz\npe\nre\npe\ntm 0.2\nre\nql 3',
    );
    const message = ['ZLU 11: message of 1 byte', expect.stringMatching(/^0000 41 +A$/)];
    expect(lines.slice(1)).toEqual([
      'ZLU 801 has 1 entry',
      ...message,
      ...message,
      'Your queue is empty',
      'The read timeout is 0.2 s',
      'Nothing arrived in 0.2 s',
      'The queue limit is 3',
    ]);
  });

  test('DP, DL, DZ and IT show the tables', async () => {
    expect((await results(await sampleMux(), 'zterm', 'rc 1 2\ndp 1\ndl 1\ndz\ndz 7\nit')).lines).toEqual([
      'ZLU 1: port 0:0, HDLCNRM.P, poll 0041H, select 2877H, option 00H',
      '  primary, address 41, T1 1 s, N2 7, window 7, 1024 bytes',
      'ZLU 1: "Primary A", receiver ZLU 801, 0 waiting',
      'ZLU 801 is this zterm, with 0 of 1000 entries queued, and the receiver of ZLUs 1-2',
      'ZLU 7 is not in use',
      'Card 0: Mux in slot 0:0, 2 ports in use',
      '  Port 0:0 RS232 9600 Ext SDLC x1 NRZ: primary, Emulated · 9600 NRZ',
      '  Port 0:1 RS232 9600 Ext SDLC x1 NRZ: secondary, Emulated · 9600 NRZ',
    ]);
  });

  test('PT sets a port only while its terminals are disabled', async () => {
    const mux = await enabledMux();
    expect(await results(mux, 'zterm', 'sl 1\npt 0:0 19200')).toEqual({
      status: 2,
      lines: ['ZLUs 1-2 must be disabled first: CN zlu1,zlu2,DI'],
    });
    const commands = 'cn 1 20 di\npt 0:0 19200 nrzi\npt 0:1 RS232 19200 Ext SDLC x1 NRZI\ncn 1 20 en\ntx 1';
    expect((await results(mux, 'zterm', commands)).status).toBe(0);
    expect(mux.config.ports).toMatchObject(Array(2).fill({ rateBps: 19_200, encoding: 'nrzi' }));
  });

  test('CN SE changes a disabled terminal, and leaves its neighbour up', async () => {
    const mux = await enabledMux();
    const commands = 'sl 1\ncn 2,,se,,,,43H\ncn 2,,di\ncn 2,,se,,,,41H\ncn 2 2 se 0 0 HDLCNRM.P 43H 4024H';
    expect((await results(mux, 'zterm', commands)).lines).toEqual([
      'ZLU 2 must be disabled first',
      'ZLU 2 disabled',
      expect.stringMatching(/address 41/),
      'ZLU 2 set: port 0:0, address 43, T1 1.6 s, N2 4, window 2, 1024 bytes',
    ]);
    expect(mux.snapshot().terminals.slice(0, 2)).toMatchObject([{ state: 'Up', errors: 0 }, { state: 'Disabled' }]);
  });

  test("CW sets a loop primary's TEST data, and no other terminal's", async () => {
    const records = [];
    const { config } = readConfigFile(join(projectRoot, 'examples/loop.answ'));
    const mux = await startMux(config, {
      clock: new VirtualClock(),
      sink: { write: (record) => records.push(record) },
    });
    const { lines } = await results(mux, 'zterm', "cw 1 X'01 02 4F4B'\ncw 1 TOOLONG\ncw 11 OK\ncn 1 99 en");
    expect(lines.slice(0, 3)).toEqual(['ZLU 1: TEST data set', ...Array(2).fill(expect.stringMatching(/IO_PROT_REJ/))]);
    mux.clock.advance(65_000);
    await mux.close();
    const tests = records.filter(({ bytes }) => bytes?.[1] === 0xe3).map(({ bytes }) => Buffer.from(bytes.slice(2)));
    expect(new Set(tests.map(String))).toEqual(new Set(['OK', 'U TEST']));
  });

  test("answers HP's other commands with one line, and does not list them", async () => {
    const mux = await sampleMux();
    expect(await results(mux, 'zterm', 's7 1,2')).toEqual({ status: 0, lines: [expect.stringMatching(/^S7 serves/)] });
    expect((await results(mux, 'zterm', '?')).lines.join()).not.toMatch(/S7/);
  });
});

describe('zmntr', () => {
  test('DC and SET show the configuration', async () => {
    const { lines } = await results(await sampleMux(), 'zmntr', 'dc 11\nset');
    expect(lines[1]).toBe(
      '0011 0:1  HDLCNRM.S   0041H 0477H  01H address 41, poll timeout 1 s, N2 7, window 7, 1024 bytes',
    );
    expect(lines).toContain('Queue-Limit     1000');
  });

  test('R and TM repeat the last display that worked', async () => {
    const { lines } = await results(await sampleMux(), 'zmntr', 'r\ntt 2\ntt 7\nr\ntm 1 3');
    expect(lines[0]).toMatch(/no display to repeat/);
    expect(lines.filter((line) => line.includes('Primary B'))).toHaveLength(5);
  });

  test('LL adds to a text file, and touches neither a capture nor a file out of reach', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'list.txt'), 'earlier\n');
    writeFileSync(join(folder, 'line.pcapng'), '\0');
    const commands = 'll list.txt\ntt 1\nll\ntt 2\nll line.pcapng\nll ../list.txt';
    const { lines } = await results(await sampleMux(), 'zmntr', commands, { files: filesInside(folder) });
    expect(lines.slice(-2)).toEqual(['line.pcapng is not a text file', expect.stringMatching(/is outside/)]);
    expect(readFileSync(join(folder, 'list.txt'), 'utf8')).toMatch(/^earlier\n1970-.*\nZLU#.*\n0001 .*\n\*+ .*\n\n$/);
  });
});
