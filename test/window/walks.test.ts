// Whole jobs, done from a fresh window as a new user would.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseHex } from '../../src-shared/base/hex.ts';
import {
  chooseFromMenu,
  openTab,
  rowsOf,
  seriousViolations,
  shows,
  traceOf,
  typeIn,
  useBrowser,
} from '../support/browser.ts';
import { start } from '../support/commands.ts';
import { lacks } from '../support/needs.ts';
import { portsOf, setUpPort } from '../support/port-setup.ts';
import { ptyPair } from '../support/pty.ts';
import { injectFault } from '../support/test-view.ts';
import { detailOf, findingsTab, ladderOf, openFindings } from './scripted-line.ts';

/** SNRM, UA, an I-frame with a bad FCS, the checkpoint and its answer, the I-frame again, and its RR. */
const OVERHEARD = [
  'C1 93 27 7A',
  'C1 73 29 9D',
  'C1 00 C8 C5 D3 D3 D6 BA D0',
  'C1 11 3D DD',
  'C1 11 3D DD',
  'C1 10 C8 C5 D3 D3 D6 54 F2',
  'C1 31 3F FC',
];

describe.skipIf(lacks('chromium', 'socat'))('a new user', () => {
  const openWindow = useBrowser();

  test.skipIf(lacks('tshark'))(
    'monitors a line, follows a finding to its frame, and exports for Wireshark',
    async () => {
      const [page, pty] = [await openWindow(), await ptyPair()];
      await setUpPort(page, '0:2', { role: 'monitor', lines: [`serial:${pty.a}`] });
      await shows(page.getByRole('heading', { level: 1 }), /Live line$/);
      await shows(page.getByRole('contentinfo'), /Recording ·/);
      expect(await portsOf(page).innerText()).not.toMatch(/emulated|demo|3174/i);

      writeFileSync(pty.b, parseHex(OVERHEARD.map((frame) => `7E ${frame} 7E`).join(' ')));
      const traffic = async () =>
        (await rowsOf(traceOf(page))).map((row) => `${row.Direction} ${row.Addr} ${row.Type}`);
      await expect.poll(traffic).toEqual(expect.arrayContaining(['P → S C1 SNRM', 'P ← S C1 UA', 'P → S C1 I']));

      await shows(findingsTab(page), /1 error[^]*1 warning/);
      const findings = await openFindings(page);
      await shows(findings.getByRole('listitem', { name: 'Retransmission' }), 'because frame 3 was damaged');
      await findings.getByRole('listitem', { name: 'Bad FCS' }).getByRole('button', { name: 'Frame 3' }).click();
      await shows(traceOf(page).getByRole('row', { selected: true }), /^3\b[^]*Bad FCS/);
      await shows(detailOf(page), /^Frame 3\b[^]*Bad FCS/);
      expect(await seriousViolations(page)).toEqual([]);

      const [download] = await Promise.all([
        page.waitForEvent('download'),
        chooseFromMenu(page, 'Export', 'Capture (pcapng)'),
      ]);
      const fields = ['sdlc.address', 'sdlc.control', 'frame.packet_flags_crc_error'].flatMap((name) => ['-e', name]);
      const read = execFileSync('tshark', ['-r', await download.path(), '-T', 'fields', ...fields], {
        encoding: 'utf8',
        stdio: 'pipe',
      });
      const packets = read
        .trimEnd()
        .split('\n')
        .map((line) => line.split('\t'));
      expect(packets.map(([address, control]) => [Number(address), Number(control)])).toEqual(
        OVERHEARD.map((frame) => [...parseHex(frame).subarray(0, 2)]),
      );
      expect(packets.flatMap(([, , crcError], index) => (/^(1|true)$/i.test(crcError) ? [index + 1] : []))).toEqual([
        3,
      ]);
    },
  );

  test('runs a primary, sends from zterm, injects a fault, and sees the recovery in the ladder', async () => {
    const [page, pty] = [await openWindow(), await ptyPair()];
    const secondary = start('zscope', ['station', 'secondary', '--line', `serial:${pty.b}`, '--address', 'C5']);
    await setUpPort(page, '0:3', { role: 'primary', lines: [`serial:${pty.a}`], addresses: 'c5' });
    await shows(portsOf(page), /C5\s+Station C5\s+Up/);
    await shows(await typeIn(page, 'zterm', 'tx 1 40 0 1'), 'TX test complete!!!');
    await secondary.shows('stdout', /^000001 0000 ABC/);

    await injectFault(page, { port: '0:3', fault: 'Bad FCS', filter: 'type == "I"' });
    await shows(await typeIn(page, 'zterm', 'tx 1 50 0 1'), /TX test complete!!![^]*TX test complete!!!/);
    await secondary.shows('stdout', /^.{40}\n.{50}\n$/);

    await openTab(page, 'Ladder');
    const resent = (await openFindings(page)).getByRole('listitem', { name: 'Retransmission' });
    await resent.getByRole('button', { name: /^(First f|F)rame \d/ }).click();
    await shows(ladderOf(page).getByRole('row', { selected: true }), /Primary to station C5: I, N\(S\) 1[^]*Resent/);
    await shows(
      ladderOf(page),
      /N\(S\) 1.*\s+First sent Injected Damaged[^]*Resent[^]*to primary: RR, N\(R\) 2.*\s+.*ts ack Acknowledges/,
    );
    expect(await seriousViolations(page)).toEqual([]);
  });
});
