import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { anyFile } from '../../src-main/system/file-scope.ts';
import { scratchFolder } from '../support/commands.ts';
import { pipe, sampleMux } from './harness.ts';

async function results(mux, kind, commands, options) {
  const { status, lines } = await pipe(mux, kind, commands, options);
  return { status, text: lines.filter((line) => !/^(ZCOM|Primary ZLU|Z\w+>)/.test(line)).join('\n') };
}

test('FR shows the frame and its answer, or that there was none', async () => {
  const { text } = await results(await sampleMux(), 'zterm', 'cn 11 en\nfr 0:0 SNRM 41 P\nfr 0 0 41 93 bad-fcs');
  expect(text).toMatch(
    /Sent +\[41 93\] SNRM 41 P.*\nReceived \[41 73\] UA 41 F.*\nSent.*Bad FCS.*\nNothing received in 1 s$/,
  );
});

test('faults outlast their zterm, show in MX, and are cleared by FC', async () => {
  const mux = await sampleMux();
  await results(mux, 'zterm', 'fi 0:0 drop every=5\nfi 0:1 abort if type in {UA DM}');
  expect((await results(mux, 'zmntr', 'mx')).text).toContain('Fault 1: abort if type in {UA DM} (0 hits)');
  expect((await results(mux, 'zterm', 'fc 0:1 1\nfi\nfc\nfi')).text.split('\n')).toEqual([
    '1 fault cleared',
    'Port 0:0: Fault 1: drop every=5 (0 hits)',
    '1 fault cleared',
    'No fault is in force',
  ]);
});

test('AR answers by a file, and a file with mistakes changes nothing', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'good.txt'), '"PING" -> "PONG"');
  writeFileSync(join(folder, 'bad.txt'), 'PING -> "PONG"\n"A"');
  const commands = 'cn 1 20 en\nrc 1\nar 11 good.txt\nar 11 bad.txt\nse 1 PING\nrx li 1';
  const { text } = await results(await sampleMux(), 'zterm', commands, { files: anyFile(folder) });
  expect(text).toMatch(/^bad.txt:1: .*\nbad.txt:2: [^]*PONG\n1 message received/m);
});

test('AR reads Windows-1252, and refuses a file that is only partly UTF-8', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'old.txt'), '"café" -> "né"', 'latin1');
  writeFileSync(join(folder, 'mixed.txt'), Buffer.concat([Buffer.from('"café" -> echo\n# '), Buffer.of(0xe9, 0x0a)]));
  const { text } = await results(await sampleMux(), 'zterm', 'ar 11 old.txt\nar 11 mixed.txt', {
    files: anyFile(folder),
  });
  expect(text).toMatch(/replies by old.txt\nmixed.txt:2: a byte here is not UTF-8/);
});

test('LB passes round the internal loop, and the links carry on', async () => {
  const mux = await sampleMux();
  await results(mux, 'zmntr', 'en 1 20');
  const { status, text } = await results(mux, 'zmntr', 'lb 0:0\nlb 0:1 5 8\nsl 1\ntt');
  expect(text).toMatch(
    /20 sent: 20 good[^]*Port 0:0, Emulated · 9600 NRZ: internal loopback test passed[^]*5 sent: 5 good/,
  );
  expect(text.match(/ Up$/gm)).toHaveLength(4);
  expect(status).toBe(0);
});

test.each([
  ['sl 0', 'lb 0:0 ex', 'external loopback test failed: no frame came back'],
  ['fi 0:0 bit-errors every=10', 'lb 0:0', '20 sent: 18 good, 2 damaged'],
])('after %s, %s fails', async (preparation, command, message) => {
  const mux = await sampleMux();
  await results(mux, 'zterm', preparation);
  expect(await results(mux, 'zmntr', command)).toEqual({ status: 1, text: expect.stringContaining(message) });
});

test.each([
  ['fi drop', 'a fault needs its port in front'],
  ['fi 0 drop', 'a port is named by card and port'],
  ['fi 0:5 drop', 'port 0:5 is not in use. The mux has 0:0, 0:1'],
  ['fc 0:0 9', 'port 0:0 has no fault 9'],
  ['fr 0:0 SNMR 41', 'Did you mean SNRM?'],
  ['ar 11 missing.txt', 'cannot read missing.txt'],
])('%s is refused', async (command, message) => {
  expect(await results(await sampleMux(), 'zterm', command)).toEqual({
    status: 2,
    text: expect.stringContaining(message),
  });
});
