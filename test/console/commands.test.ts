import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { anyFile } from '../../src-main/system/file-scope.ts';
import { scratchFolder } from '../support/commands.ts';
import { open, pipe, sampleMux } from './harness.ts';

async function enabledMux(changes) {
  const mux = await sampleMux(changes);
  for (const zlu of [1, 2, 11, 12]) mux.request(zlu, 'enable');
  return mux;
}

const states = (mux) => mux.snapshot().terminals.map(({ state }) => state);

describe('zterm', () => {
  test('runs the installation check while the links are still coming up', async () => {
    const { status, lines } = await pipe(await enabledMux(), 'zterm', 'rc 1 20\ntx 1 40 0 1\ntx 12 40 0 1\nrx li,,2');
    const dump = [
      '0000 30 30 30 30 30 31 20 30 30 30 30 20 41 42 43 44  000001 0000 ABCD',
      '0010 45 46 47 48 49 4A 4B 4C 4D 4E 4F 50 51 52 53 54  EFGHIJKLMNOPQRST',
      '0020 55 56 57 58 59 5A 30 31                          UVWXYZ01',
    ];
    expect(lines.filter((line) => !line.includes('link up'))).toEqual([
      'ZCOM Interactive command utility',
      'Primary ZLU is 801',
      'ZTERM> rc 1 20',
      'ZTERM> tx 1 40 0 1',
      'TX test complete!!!',
      'ZTERM> tx 12 40 0 1',
      'TX test complete!!!',
      'ZTERM> rx li,,2',
      'ZLU 11: message of 40 bytes',
      ...dump,
      'ZLU 2: message of 40 bytes',
      ...dump,
      expect.stringMatching(/^2 messages received in 20\d\d ms$/),
    ]);
    expect(status).toBe(0);
  });

  test('TX accounts for a run that is longer than the transmit limit', async () => {
    const mux = await enabledMux({ transmitLimit: 4 });
    const { lines } = await pipe(mux, 'zterm', 'rc 11\ntx 1,0,2,30,,7\nrx 0');
    expect(lines.filter((line) => line === 'ZLU 1: send completed, tag 7: No error detected (IO_OK, 0)')).toHaveLength(
      30,
    );
    expect(lines.at(-1)).toMatch(/^30 messages received/);
  });

  test('TX stops at a failure, with status 1', async () => {
    const { status, lines } = await pipe(await sampleMux(), 'zterm', 'tx 1,,,1000000000,3');
    expect(lines.slice(3)).toEqual([
      'ZLU 1: Terminal disabled (IO_DSBL, 1) for 3 messages',
      'CN 1,,EN enables it',
      'TX test stopped: 0 of 1000000000 delivered',
    ]);
    expect(status).toBe(1);
  });

  test('TX says what it waits for, and an interrupted one counts as undelivered', async () => {
    const session = open(await enabledMux({ queueLimit: 5 }), 'zterm');
    session.input.end('rc 11\ntx 1,,,50\n');
    await session.shows(/no acknowledgment yet .* Your own queue is full/);
    session.running.interrupt();
    const { status, lines } = await session.finished();
    expect(lines.at(-2)).toMatch(/^ZLU 1: interrupted; \d+ messages may still go out$/);
    expect(status).toBe(1);
  });

  test.each([
    ['se 1 Hi, you', /^0000 48 69 2C 20 79 6F 75 +Hi, you$/],
    ['se 1,,,,"1 "', /^0000 31 20 +1 $/],
    ['se 1\nex', /^0000 65 78 +ex$/],
    ["se 1 x'1b 5b 32 4a 07 9b'", /^0000 1B 5B 32 4A 07 9B +\.\[2J\.\.$/],
    ["se 1 e'LOGON'", /^0000 D3 D6 C7 D6 D5 +LOGON$/],
    ["se 1 f'data.bin'", /^0000 00 7E +\.~$/],
  ])('%j arrives as typed', async (command, row) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'data.bin'), Uint8Array.of(0, 0x7e));
    const { lines } = await pipe(await enabledMux(), 'zterm', `rc 11\n${command}\nrx li 0`, { files: anyFile(folder) });
    expect(lines.at(-2)).toMatch(row);
  });

  test('SE queues its completion for RX in mode 2', async () => {
    const { lines } = await pipe(await enabledMux(), 'zterm', 'se 1 2 5 65535 hello\nrx 0');
    expect(lines).toContain('ZLU 1: send completed, tags 5,65535: No error detected (IO_OK, 0)');
  });

  test('CN makes requests, ST shows their effect and RX AC activates', async () => {
    const mux = await sampleMux();
    const { lines } = await pipe(mux, 'zterm', 'cn 1 20 en\nrc 11\ntx 1\ncn 11 de\nst 11\nrx ac 1');
    expect(lines).toEqual(
      expect.arrayContaining([
        'ZLUs 1-2, 11-12 enabled',
        'ZLU 11 "Secondary A": Deactivated',
        '  Port 0:1, secondary, address 41, receiver ZLU 801',
        '  Received 1, sent 0, waiting 0, errors 0',
      ]),
    );
    expect(states(mux)).toEqual(['Up', 'Up', 'Up', 'Up']);
  });

  test('quiet leaves only results and errors', async () => {
    const { lines } = await pipe(await enabledMux(), 'zterm', 'di\ntx 1\nzz\ndi');
    expect(lines.slice(2)).toEqual(['ZTERM> di', '"zz" is not a command. ?? lists them', 'Quiet is off']);
  });
});

describe('zmntr', () => {
  test("TT has HP's layout, and RC resets its counters", async () => {
    const mux = await enabledMux();
    await pipe(mux, 'zterm', 'tx 1');
    const { lines } = await pipe(mux, 'zmntr', 'tt 1\nrc 1 20\ntt 1');
    expect(lines.slice(2, 5)).toEqual([
      'ZLU# Mx p:sc Terminal Description.. Rx.Mes Tx.Mes Error E.Rate State.......',
      '0001 00 0:00 Primary A                   0      1     0  0.00% Up',
      '**** ** **   Message totals              0      1     0  0.00% ************',
    ]);
    expect(lines.at(-2)).toBe('0001 00 0:00 Primary A                   0      0     0  0.00% Up');
  });

  test.each([
    ['tt', [1, 2, 11, 12]],
    ['TT 2,0BH', [2, 11]],
    ['tt 1 20 primary', [1, 2]],
    ['tt long name', [12]],
    ['pt 0:1', [11, 12]],
    ['pt 0', [1, 2, 11, 12]],
  ])('%s shows ZLUs %j', async (command, zlus) => {
    const rows = (await pipe(await sampleMux(), 'zmntr', command)).lines.slice(3, -1);
    expect(rows.map((row) => parseInt(row))).toEqual(zlus);
    for (const row of rows) expect(row.slice(62)).toBe(' Disabled');
  });

  test.each([
    ['en', 'de', 'ac', 'di'],
    ['su', 'fl', 're', 'sd'],
  ])('%s, %s, %s and %s change the states', async (enable, deactivate, activate, disable) => {
    const mux = await sampleMux();
    await pipe(mux, 'zmntr', `${enable} 1 20\nsl 1\n${deactivate} 1 11\n${activate} 11\n${disable} 2\nsl 1`);
    expect(states(mux).slice(0, 3)).toEqual(['Deactivated', 'Disabled', 'Up']);
  });

  test('EN waits a moment for the links, and no longer for one that stays down', async () => {
    const { lines } = await pipe(await sampleMux(), 'zmntr', 'en 1 11\ntt 1 2');
    expect(lines.slice(-3, -1).map((row) => row.slice(63))).toEqual(['Up', 'Down']);
  });

  test('MX shows each port', async () => {
    const text = (await pipe(await sampleMux(), 'zmntr', 'mx')).lines.join('\n');
    expect(text).toMatch(/Mux 00: Mux in slot 0:0\nPort Role.*\n0:0 {2}primary +0 +0 +0 +0 +0% Emulated/);
    expect(text).toMatch(/^0:1 {2}secondary/m);
  });
});

test.each([
  ['zterm', 'tx', 'zlu is missing. Usage: TX zlu,[len],[mode],[total],[window],[tag],[application]'],
  ['zterm', 'tx 1 8001', 'len must be 0 to 8000, not "8001"'],
  ['zterm', 'tx 1 -1', 'len must be 0 to 8000, not "-1"'],
  ['zterm', 'tx 1 forty', 'len must be 0 to 8000, not "forty"'],
  ['zterm', 'tx 1 40 3', 'mode must be 0, 1, 2, 5, 7 or 8, not "3"'],
  ['zterm', 'tx 5', 'no terminal has ZLU 5. The mux has ZLUs 1-2, 11-12'],
  ['zterm', 'cn 1 2 up', 'request must be ENable, DIsable, ACtivate, DEactivate or SEt, not "up"'],
  ['zterm', "se 1 x'c1", "x' has no closing quote"],
  ['zterm', "se 1 x'cg'", 'is not a hex digit'],
  ['zterm', `se 1 ${'a'.repeat(8001)}`, 'the message has 8001 bytes'],
  ['zterm', 'status', 'Did you mean ST?'],
  ['zmntr', 'en 20 1', 'the range 20 to 1 runs backwards'],
  ['zmntr', 'en 3 10', 'no terminal has a ZLU from 3 to 10'],
  ['zmntr', 'en 1 2 3', '"3" is more than this command takes'],
  ['zmntr', 'pt 0 5', 'port 0:5 has no terminals'],
  ['zmntr', 'mx 3', 'no such card'],
  ['zmntr', '\x1b[2J', '"\\x1B[2J" is not a command'],
  ['zmntr', 'tr missing.txt', 'cannot read missing.txt: no such file or directory'],
  ['zmntr', 'tr .', '. is not an ordinary file'],
  ['zmntr', 'a'.repeat(200_000), 'the line is longer than 32768 characters'],
])('bad command %# in %s names its cause, and the next one runs', async (kind, command, message) => {
  const { status, lines } = await pipe(await sampleMux(), kind, `${command}\nsl 0`);
  expect(lines.at(-2)).toContain(message);
  expect(lines.at(-1)).toMatch(/> sl 0$/);
  expect(status).toBe(2);
});

test.each(['zterm', 'zmntr'])('%s explains every command that it lists, with examples that run', async (kind) => {
  const mux = await enabledMux();
  const folder = scratchFolder();
  writeFileSync(join(folder, 'check.txt'), '');
  const names = (await pipe(mux, kind, '?')).lines.flatMap((line) => /^([A-Z]{2}) /.exec(line)?.[1] ?? []);
  const help = await pipe(mux, kind, names.map((name) => `?,${name}\n`).join(''));
  const examples = help.lines.flatMap((line) => /Example: (.*)/.exec(line)?.[1] ?? []);
  expect(examples.length).toBeGreaterThan(5);
  expect(help.status).toBe(0);
  expect((await pipe(mux, kind, examples.join('\n'), { files: anyFile(folder) })).status).toBe(0);
});
