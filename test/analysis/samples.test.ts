import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readRecords } from '../../src-main/capture/read-records.ts';
import { frameFields } from '../../src-shared/decode/fields.ts';
import { jsonLines, run, scratchFolder } from '../support/commands.ts';
import { lacks, sample } from '../support/needs.ts';
import { analyze } from './support.ts';

async function analyzeSample(name) {
  const records = [];
  await readRecords(sample(name), { write: (record) => records.push(record), drain: async () => undefined }, {});
  const result = analyze(records);
  return { ...result, fields: result.frames.map(frameFields) };
}

describe.skipIf(lacks('samples'))('the samples', () => {
  test('the Informer 213 is activated, and then the primary counts one ahead', async () => {
    const { briefs, fields, analyzer } = await analyzeSample('informer213-activation.pcap');
    const requests = fields.filter((frame) => frame['sna.response'] === false);
    expect(requests.map((frame) => [frame.n, frame.dir, frame['sna.ru'], frame['sna.plu']].join(' ').trim())).toEqual(
      ['17 ACTPU', '139 ACTLU', '149 BIND TSO', '175 SDT', '193 CLEAR', '209 UNBIND', '231 BIND TSO0001'].map(
        (request) => request.replace(' ', ' command '),
      ),
    );
    expect(fields.filter(({ summary, dir }) => summary.startsWith('+RSP') && dir === 'response')).toHaveLength(7);
    expect(briefs).toEqual(['invalid-nr 143-238 ×49']);
    expect(fields.filter(({ finding }) => finding)).toHaveLength(49);
    expect(analyzer.statistics().ports[0].byType).toEqual({ SNRM: 1, UA: 1, RR: 223, I: 14 });
  });

  test('the Informer 213 shows that fault and no other, wherever the capture starts or ends', async () => {
    const records = (await analyzeSample('informer213-activation.pcap')).frames.map(({ record }) => record);
    const cuts = records.flatMap((_, at) => [[0, at], ...(at < 140 ? [[at, records.length]] : [])]);
    const wrong = cuts.filter((cut) =>
      analyze(records.slice(...cut)).findings.some(({ code }) => code !== 'invalid-nr'),
    );
    expect(wrong).toEqual([]);
  });

  test('i3274 misses a poll, answers RR after DISC, and answers from the wrong address', async () => {
    const { alarms, fields } = await analyzeSample('peer-i3274.txt');
    expect(alarms.map(({ code, first }) => `${code} ${first}`)).toEqual([
      'no-response 47',
      'wrong-response 55',
      'wrong-address 63',
    ]);
    expect(fields[1]).toMatchObject({ 'xid.format': 0, 'xid.idblk': 0x017, fcs: 'absent' });
  });

  test('ioHdlc recovers from a bit error at the checkpoint', async () => {
    const { briefs, fields } = await analyzeSample('peer-iohdlc-twa-biterror.txt');
    expect(briefs).toEqual(['bad-fcs 6-6 ×1', 'retransmission 14-19 ×6']);
    expect(fields[13]).toMatchObject({ ns: 2, original: 6 });
  });

  test('ioHdlc runs modulo 128 after plain SNRM', async () => {
    const { briefs, fields } = await analyzeSample('peer-iohdlc-modulo128.txt');
    expect(briefs).toEqual([]);
    const sent = fields.filter(({ type, dir }) => type === 'I' && dir === 'command');
    expect(sent.map(({ ns }) => ns)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
  });

  test('each pasted log is the same healthy exchange', async () => {
    for (const name of readdirSync(sample('pasted'))) {
      const { briefs, fields } = await analyzeSample(`pasted/${name}`);
      expect(briefs, name).toEqual([]);
      expect(
        fields.map(({ dir, type }) => `${dir} ${type}`),
        name,
      ).toEqual(['command SNRM', 'response UA', 'command I', 'response RR']);
      expect(fields[2].summary, name).toContain('HELLO=THERE, STATION');
    }
  });

  test('check and stats report a file that is cut short after what they found', async () => {
    const input = readFileSync(sample('informer213-activation.pcap')).subarray(0, -3);
    const [check, stats] = await Promise.all(
      ['check', 'stats'].map((command) => run('zscope', [command, '-', '--json'], { input })),
    );
    expect([check.status, stats.status]).toEqual([2, 2]);
    expect(jsonLines(check.stdout)).toMatchObject([{ code: 'invalid-nr', count: 49 }]);
    expect(JSON.parse(stats.stdout)).toMatchObject({ frames: 238, badFcs: 0 });
  });
});

describe('the commands', () => {
  function logOf(...lines) {
    const path = join(scratchFolder(), 'log.txt');
    writeFileSync(path, lines.join('\n'));
    return path;
  }

  test('check exits with 1 for an error, and prints the keys of a finding', async () => {
    const { status, stdout } = await run('zscope', ['check', logOf('C1 93', 'C1 73', 'C1 11', 'C1 71'), '--json']);
    expect(status).toBe(1);
    expect(jsonLines(stdout)).toEqual([
      {
        code: 'invalid-nr',
        severity: 'error',
        port: '0',
        address: 0xc1,
        first: 4,
        last: 4,
        count: 1,
        message: expect.any(String),
      },
    ]);
  });

  test('check exits with 0 for a warning, and sums up for a person', async () => {
    const { status, stdout } = await run('zscope', ['check', logOf('C1 93', 'C1 93', 'C1 73')]);
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /^warning: no-response in frame 1 \(port 0, station C1\)\n {2}Station C1.*\n\n1 warning in 3 frames.\n$/,
    );
  });

  test('stats says what it guessed, and names a cabinet’s frames', async () => {
    const { stdout, stderr } = await run('zscope', ['stats', logOf('10 83 01', '10 83 81 00 00')]);
    expect(stderr).toMatch(/NEMA TS 2/);
    expect(stdout).toMatch(/By type +TS2 2\n/);
  });
});
