import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { parseHex, toHex } from '../../src-shared/base/hex.ts';
import { frameDetail } from '../../src-shared/decode/detail.ts';
import { ebcdicText, encodeEbcdic } from '../../src-shared/decode/ebcdic.ts';
import { frameFields } from '../../src-shared/decode/fields.ts';
import { negativeResponseAt } from '../../src-shared/decode/protocols/sna.ts';
import { summarize } from '../../src-shared/decode/summary.ts';
import { BIND, SCREEN, XID3, frameOf, response } from './frames.ts';

const flatten = (nodes) => nodes.flatMap((node) => [node, ...flatten(node.children ?? [])]);

describe('summary', () => {
  test.each([
    ['C1 93', {}, 'Set normal response mode'],
    ['C1 53', {}, 'Disconnect'],
    ['C1 53', response, 'Request disconnect'],
    ['C1 59', response, 'Reject: send again from N(S)=2'],
    ['C1 0B', {}, 'Undefined control field'],
    ['C1 F3 C1 C2 C3', {}, 'Test “ABC”'],
    ['C1 C7 0B', {}, 'Configure: self-test on'],
    ['C1 C7 0A', response, 'Configure: self-test failed'],
    ['C1 97 71 24 08', response, 'Rejects RR: N(R) is invalid'],
    ['C1 97 1B 00 01', response, 'Rejects control 1B: the control field is undefined or not implemented'],
    ['C1 97 0A 05 C8 0A 04', response, 'Rejects I: the information field is too long'],
    ['FF BF', {}, 'Null XID'],
    ['C1 BF 02 00 01 70 00 17', response, 'Format 0, PU type 2, IDBLK 017 IDNUM 00017'],
    [XID3, response, 'Format 3, PU type 2, IDBLK 05D IDNUM 12345, CP NETA.CP1'],
    ['FF BF 81 F0 04 01 00 03 00', {}, 'ISO format 81, user defined'],
    ['C1 BF 82 80 00 03 07 01 07', {}, 'ISO format 82, parameter negotiation'],
    ['C1 00 2D 00 00 00 00 01 6B 80 00 11 01 01', {}, 'ACTPU'],
    ['C1 00 2D 00 00 02 00 01 EB 80 00 0D 01', response, '+RSP ACTLU · LU 02'],
    [BIND, {}, 'BIND CICS · LU 02'],
    ['C1 00 2D 00 02 01 00 01 6B 80 00 C0', {}, 'CRV · LU 02'],
    ['C1 00 2D 00 02 01 00 01 4B 80 00 C0', {}, 'SHUTD · LU 02'],
    ['C1 00 2C 00 00 02 00 01 0B 80 00 81 06 20', response, 'NOTIFY · LU 02'],
    [
      'C1 00 2D 00 01 02 00 01 EF 90 00 08 35 00 0A 31',
      response,
      '-RSP BIND, sense 0835000A (invalid parameter at byte 10) · LU 02',
    ],
    ['C1 00 2D 00 01 02 00 00 83 01 00', response, 'Pacing response · LU 02'],
    ['C1 00 24 00 02 01 00 01 C5 D5 C4', {}, 'Segment “END” · LU 02'],
    [SCREEN, {}, '3270 Erase/Write “LOGON” · LU 02'],
    ['C1 00 2C 00 01 02 00 01 03 80 20 F3 40 C9 11 40 C7 C8 C9', response, '3270 PF3 “HI” · LU 02'],
    [`${SCREEN} 01`, {}, 'Data F5 C3 11 C1 50 1D E8 D3 D6 C7 D6 D5 … · LU 02'],
    [`${SCREEN}${' 40'.repeat(64)} 01 C1`, {}, '3270 Erase/Write “LOGON A” · LU 02'],
    ['C1 00 2C 00 01 02 00 01 03 80 20 6D', response, '3270 Clear · LU 02'],
    ['C1 00 2C 00 02 01 00 01 03 80 20 F3 00 05 01 FF 02', {}, '3270 Write Structured Field: Read Partition · LU 02'],
    ['C1 00 2C 00 02 01 00 01 03 80 00 F1 F2 40 C1 D7 D9 C9 D3', {}, 'Data “12 APRIL” · LU 02'],
    ['C1 00 2C 20 68 65 6C 6C 6F 20 74 68 65 72 65', {}, 'Data “, hello there”'],
    ['C1 00 2D 00', {}, 'Data 2D 00'],
    ['C1 00 2D 00 00 00 00 01 6B 80 00 11', { profile: 'plain' }, 'Data 2D 00 00 00 00 01 6B 80 00 11'],
    ['C1 00 4A C1 D5 D5 C5 E7 40 C2 5A', { codePage: '500' }, 'Data “[ANNEX B]”'],
    ['10 83 01', { profile: 'ts2' }, 'NEMA TS 2 type 1, command: MMU inputs and status'],
    ['10 83 81 00', { profile: 'ts2', ...response }, 'NEMA TS 2 type 129, response: MMU inputs and status'],
    ['0F 83 3D 00', { profile: 'atc' }, 'ATC cabinet type 61, command: switch packs with CMU status'],
    ['C1 93', { record: { fcs: 'bad', receivedFcs: 0x0f47 } }, 'Bad FCS: received 470F, computed 277A'],
    ['55', { record: { fcs: 'absent', damage: 'short' } }, 'Short frame of 1 byte'],
    ['C1 11', { findings: [{ code: 'no-response', brief: 'no response' }] }, 'Receive ready · no response'],
  ])('%s %j', (hex, changes, summary) => {
    const frame = frameOf(hex, changes);
    expect([summarize(frame), frameFields(frame).summary]).toEqual([summary, summary]);
  });
});

describe('fields', () => {
  test('a key that does not apply is left out', () => {
    expect(frameFields(frameOf('C1 31', { directionInferred: true }))).toEqual({
      ...{ n: 1, time: 1.5, port: '0:0', dir: 'command', dirInferred: true, address: 0xc1, control: 0x31 },
      ...{ type: 'RR', nr: 1, pf: true, length: 0, fcs: 'good', summary: 'Receive ready' },
    });
  });

  test.each([
    ['C1 C8 0B 41', { modulo: 128 }, { type: 'I', ns: 100, nr: 5, pf: true, info: '41', length: 1 }],
    ['C1 97 11 00 03', response, { 'frmr.control': 0x11, 'frmr.w': true, 'frmr.x': true, 'frmr.y': false }],
    [XID3, {}, { 'xid.idblk': 0x05d, 'xid.idnum': 0x12345, 'xid.role': 3, 'xid.maxinfo': 1033, 'xid.window': 7 }],
    ['C1 BF 12 12 01 70 00 17 00 00 01 00 01 09 00 20 00 00 07 00', {}, { 'xid.maxinfo': 265, 'xid.tws': true }],
    [BIND, {}, { 'sna.ru': 'BIND', 'sna.response': false, 'sna.daf': 2, 'sna.oaf': 1, 'sna.plu': 'CICS' }],
    [BIND, {}, { 'sna.bind.slumax': 1024, 'sna.bind.plumax': 3840, 'sna.bind.lutype': 2, 'sna.bind.altrows': 32 }],
    ['C1 00 2D 00 01 02 00 01 EF 90 00 08 0C 00 00 31', response, { 'sna.sense': '080c0000', 'sna.ru': 'BIND' }],
    [SCREEN, {}, { 'ibm3270.command': 'Erase/Write', 'ibm3270.restore': true, 'ibm3270.text': 'LOGON' }],
    ['10 83 01', { profile: 'ts2' }, { type: 'TS2', 'cabinet.type': 1, 'cabinet.device': 'MMU' }],
  ])('%s %j', (hex, changes, fields) => {
    expect(frameFields(frameOf(hex, changes))).toMatchObject(fields);
  });

  test('a damaged frame is given no meaning beyond its header', () => {
    expect(frameFields(frameOf(BIND, { record: { fcs: 'bad' } }))).not.toHaveProperty('sna.ru');
  });

  test('only a response with sense data is a negative response', () => {
    expect(negativeResponseAt(parseHex('2D 00 01 02 00 01 EF 90 00 08 21 00 00 31'), 0)).toEqual({
      sense: '08210000',
      meaning: 'invalid session parameters',
      request: 'BIND',
    });
    expect(negativeResponseAt(parseHex('2D 00 01 02 00 01 EB 80 00 31'), 0)).toBeUndefined();
  });
});

test('each line of the detail knows its bytes', () => {
  const line = (hex, label) => {
    const { text, range } = flatten(frameDetail(frameOf(hex))).find((node) => node.label === label);
    return [text, toHex(parseHex(hex).subarray(...range))];
  };
  expect(line(BIND, 'Control')).toEqual(['64 · I, N(S)=2, N(R)=3', '64']);
  expect(line(BIND, 'Primary LU')).toEqual(['CICS', 'c3c9c3e2']);
  expect(line(SCREEN, 'Set Buffer Address')).toEqual(['80 · row 2, column 1 of 80', '11c150']);
  expect(line(SCREEN, 'Start Field')).toEqual(['protected, bright', '1de8']);
  expect(line(SCREEN, 'Repeat to Address')).toEqual(['“_” to 160 · row 3, column 1 of 80', '3cc2606d']);
});

describe('EBCDIC', () => {
  test.runIf(process.platform === 'linux').each(['037', '500'])('code page %s agrees with iconv', (codePage) => {
    const latin1 = Buffer.from(Array.from({ length: 256 }, (_, code) => code));
    const converted = execFileSync('iconv', ['-f', 'LATIN1', '-t', `IBM${codePage}`], { input: latin1 });
    expect(toHex(encodeEbcdic(latin1.toString('latin1'), codePage))).toBe(converted.toString('hex'));
  });

  test('shows control characters as dots, and refuses what it lacks', () => {
    expect(ebcdicText(parseHex('C1 27 25 F1'))).toBe('A..1');
    expect(() => encodeEbcdic('5 €')).toThrow('EBCDIC code page 037 has no "€"');
  });
});

test('a byte that is no order, far into a 3270 data stream, is shown as such', () => {
  const lines = frameDetail(frameOf(`${SCREEN}${' C1'.repeat(64)} 01 C2`)).flatMap(({ children = [] }) => children);
  expect(lines.slice(-3, -1)).toMatchObject([
    { label: 'Unknown order', text: '01', range: [94, 95] },
    { label: 'Text', text: 'B' },
  ]);
});
