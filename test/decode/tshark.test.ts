// Wireshark's SNA dissector is a second opinion on our header layouts.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SeededRandom } from '../../src-shared/base/random.ts';
import { frameFields } from '../../src-shared/decode/fields.ts';
import { scratchFolder } from '../support/commands.ts';
import { lacks, pathOf } from '../support/needs.ts';
import { frameOf } from './frames.ts';

const TRANSMISSION_HEADERS = [
  '0C 00 1234 5678 0102 0004',
  '1D 00 0801 4002 FFFE 0004',
  '2C 00 02 01 0001',
  '2F 00 FE 7F 8001',
  '3C C5',
  '3D 82',
  '40 00 03 21 0000 0000 00000007 0001E240 1C 00 0005 0109 0A0B 0004',
  '41 00 0C F2 0000 0000 7FFFFFFF 00000001 0D 00 FFFF 0001 0001 0004',
];
const REQUEST_HEADERS = [
  '6B 80 00',
  'EB 80 00',
  '03 90 A0',
  '83 01 00',
  '4B 20 45',
  '09 C1 00',
  '2B A0 20',
  'C3 90 00',
];

const SAME_FIELDS = {
  'sna.fid': 'sna.th.fid',
  'sna.segment': 'sna.th.mpf',
  'sna.expedited': 'sna.th.efi',
  'sna.odai': 'sna.th.odai',
  'sna.snf': 'sna.th.snf',
  'sna.dcf': 'sna.th.dcf',
  'sna.daf': ['sna.th.daf', 'sna.th.def'],
  'sna.oaf': ['sna.th.oaf', 'sna.th.oef'],
  'sna.lsid': 'sna.th.lsid',
  'sna.ern': 'sna.th.ern',
  'sna.vrn': 'sna.th.vrn',
  'sna.priority': 'sna.th.tpf',
  'sna.dsaf': 'sna.th.dsaf',
  'sna.osaf': 'sna.th.osaf',
  'sna.response': 'sna.rh.rri',
  'sna.category': 'sna.rh.ru_category',
  'sna.formatted': 'sna.rh.fi',
  'sna.sdi': 'sna.rh.sdi',
  'sna.bc': 'sna.rh.bci',
  'sna.ec': 'sna.rh.eci',
  'sna.exception': 'sna.rh.eri',
  'sna.negative': 'sna.rh.rti',
  'sna.compressed': 'sna.rh.lcci',
  'sna.pacing': 'sna.rh.pi',
  'sna.bb': 'sna.rh.bbi',
  'sna.eb': 'sna.rh.ebi',
  'sna.ceb': 'sna.rh.cebi',
  'sna.cd': 'sna.rh.cdi',
  'sna.enciphered': 'sna.rh.edi',
};

function pcapOf(frames) {
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const packets = frames.flatMap(({ record: { bytes } }) => [words(0, 0, bytes.length, bytes.length), bytes]);
  return Buffer.concat([words(0xa1b2c3d4, 0x0004_0002, 0, 0, 65_535, 268), ...packets]);
}

const asNumber = (text) => ({ True: 1, False: 0 })[text] ?? Number(text);

test.skipIf(lacks('tshark'))(
  'the headers of FID0 to FID4 and the RH read as they do in tshark',
  { timeout: 120_000 },
  () => {
    const frames = TRANSMISSION_HEADERS.flatMap((th) => REQUEST_HEADERS.map((rh) => frameOf(`C1 00 ${th} ${rh} 11`)));
    const path = join(scratchFolder(), 'sna.pcap');
    writeFileSync(path, pcapOf(frames));
    const names = Object.values(SAME_FIELDS).flat();
    const output = execFileSync(
      pathOf('tshark'),
      ['-r', path, '-T', 'fields', ...names.flatMap((name) => ['-e', name])],
      { stdio: 'pipe' },
    );
    const rows = String(output).split('\n');

    const compared = new Set();
    frames.forEach((frame, i) => {
      const cells = rows[i].split('\t');
      const fields = frameFields(frame);
      expect(fields, `frame ${i + 1}`).toHaveProperty(['sna.response']);
      for (const [ours, theirs] of Object.entries(SAME_FIELDS)) {
        if (!(ours in fields)) continue;
        const text = [theirs]
          .flat()
          .map((name) => cells[names.indexOf(name)])
          .join('');
        expect(Number(fields[ours]), `${ours} of frame ${i + 1}`).toBe(text ? asNumber(text) : 'missing');
        compared.add(ours);
      }
    });
    expect([...compared].sort()).toEqual(Object.keys(SAME_FIELDS).sort());
  },
);

test('random data is never called malformed, and hardly ever SNA, even on an SNA link', () => {
  const random = new SeededRandom(1);
  const summaries = Array.from({ length: 2000 }, () => {
    const bytes = Uint8Array.from({ length: 40 }, (_, at) => (at === 1 ? 0 : random.integer(0, 255)));
    return frameFields(frameOf('', { record: { bytes } }));
  });
  expect(summaries.filter(({ summary }) => /malformed/i.test(summary))).toEqual([]);
  expect(summaries.filter((fields) => 'sna.fid' in fields).length).toBeLessThan(30);
});
