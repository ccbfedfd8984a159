import { describe, expect, test } from 'vitest';
import { FOUR, TURNS, withFcs } from './frames.ts';
import { BARE, DRESS, LABELLED, dump, escaped, spaced } from './hex-logs.ts';
import { read } from './read.ts';

describe.each(Object.entries(DRESS))('with %s', (_, [dress, state]) => {
  const textOf = (write) => `${FOUR.map((hex, i) => write(dress(hex), i)).join('\n')}\n`;
  const expected = { hex: FOUR, states: Array(4).fill(state) };

  test.each(Object.entries(BARE))('%s', (_, write) => {
    expect(read(textOf(write))).toMatchObject({ ...expected, directions: Array(4).fill(undefined) });
  });

  test.each(Object.entries(LABELLED))('%s', (_, write) => {
    expect(read(textOf(write))).toMatchObject({ ...expected, directions: TURNS });
  });
});

describe('streams', () => {
  const stream = FOUR.map((hex) => `7e${escaped(withFcs(hex))}7e`).join('');

  test.each([1, 2, 3, 5, 8, 16, 30])('wrapped at %i bytes', (width) => {
    for (const bytes of [
      stream,
      stream.replaceAll('7e7e', '7e'),
      FOUR.map((hex) => `7e${withFcs(hex)}`).join('') + '7e',
    ]) {
      expect(read(dump(bytes, width, (row) => spaced(row))).hex).toEqual(FOUR);
      expect(read(dump(bytes, width, (row) => row)).hex).toEqual(FOUR);
    }
  });

  test('pieces of both directions, as a serial port gave them', () => {
    const log = 'TX 7E C1\nTX 93\nRX 7E C1 73\nTX 27 7A 7E\nRX 29\nRX 9D 7E\n';
    expect(read(log)).toMatchObject({ hex: ['c193', 'c173'], directions: ['command', 'response'] });
  });

  test('a runt and an abort do not spoil their neighbours', () => {
    const { hex, states } = read(`7E 7E 55 7E C1 93 27 7A 7E C1 10 7D 5E 7D 7E ${spaced(stream)}`);
    expect(hex.slice(0, 4)).toEqual(['55', 'c193', 'c1107e', 'c193']);
    expect(states.slice(0, 4)).toEqual(['short', 'good', 'aborted', 'good']);
  });

  test('a start inside a frame is counted, and an end inside one is refused', () => {
    expect(read(dump(stream.slice(6), 8, (row) => spaced(row)))).toMatchObject({
      hex: FOUR.slice(1),
      note: expect.stringContaining('2 bytes before the first flag'),
    });
    expect(() => read(dump(stream.slice(0, -6), 8, (row) => spaced(row)))).toThrow('is cut short');
  });

  test("idle between the frames, and sigrok's byte to a line", () => {
    expect(read('FF FF 7E 7E C1 93 27 7A 7E FF FF FF FF 7E C1 73 29 9D 7E FF FF').hex).toEqual(['c193', 'c173']);
    expect(read(dump(stream, 1, (byte) => `uart-1: ${byte}`)).hex).toEqual(FOUR);
  });

  test('a line of nothing but flags, in a log with no FCS', () => {
    expect(read('7E 7E\n7E C1 93 7E\n7E C1 73 7E').hex).toEqual(['c193', 'c173']);
  });

  test('a long log is read the same after its first lines', () => {
    const rows = dump(stream.repeat(600), 16, (row) => spaced(row));
    expect(read(rows, { pieceBytes: 1000 }).hex).toEqual(Array(600).fill(FOUR).flat());
  });
});

describe('prose', () => {
  const NOISE = [
    'Sent 1024 bytes',
    'TX timeout after 10 20 ms',
    'RX error 0x0102',
    'sent 10 20',
    'received 12 frames, 10 bad',
    'MAC address: 00:1B:44:11:3A:B7',
    'connected to 10.20.30.40:1994',
    'commit 9fceb02d0ae598e95dc970b74767f19372d61af8',
    'We expected C1 73 but nothing came.',
    'The primary sent C1 93 and then waited',
    'a bad decade',
    'decade',
    'be ad',
    '2026',
    '2026-03-02',
    '12 34 56',
    'status: 0x80 0x01',
    'Serial number 12AB34CD',
    "Received b'OK'",
    '# TX C1 53',
    'TX C1 10 C8 G5 D3 D3',
    'TX C1 10 C8 C5 ...',
  ];

  test.each(['TX and RX', 'spaces', 'joined'])('is skipped and counted in a log of %s', (name) => {
    const frames = FOUR.map({ ...BARE, ...LABELLED }[name]);
    const { hex, skipped } = read([frames[0], ...NOISE, ...frames.slice(1)].join('\n'));
    expect(hex).toEqual(FOUR);
    expect(skipped.lines).toEqual(NOISE.map((text, i) => ({ line: i + 2, text })));
  });

  test.each([...NOISE, NOISE.join('\n'), '10,20,30\n10,22,31\n11,23,32'])('alone is no capture: %s', (text) => {
    expect(() => read(text)).toThrow(/holds no frame/);
  });

  test('a list of checksums needs --from text', () => {
    const sums = ['9fceb02d0ae598e9', '5dc970b74767f193', '72d61af8aa01bc3e', 'e3b0c44298fc1c14'];
    expect(() => read(sums.join('\n'))).toThrow('--from text');
    expect(read(sums.join('\n'), { from: 'text' }).hex).toEqual(sums);
  });

  test('frames that are all digits are frames', () => {
    expect(read('10 83 01\n10 83 81 00 00\n').hex).toEqual(['108301', '1083810000']);
    expect(read('0193\n0173\n').hex).toEqual(['0193', '0173']);
    expect(read('01 93').hex).toEqual(['0193']);
  });

  test('a text column that looks like hex is not data', () => {
    const frame = `c110${Buffer.from('0123456789abcd12 34 56 78 9a bc ab').toString('hex')}`;
    for (const name of ['xxd', 'Wireshark', 'hexdump -C', 'a dump of eights']) {
      expect(read(BARE[name](frame)).hex, name).toEqual([frame]);
    }
  });
});

test("hexdump's star is filled in", () => {
  const text = `00000000  c1 10 ${'40 '.repeat(14)}\n00000010  ${'40 '.repeat(16)}\n*\n00000040  40 41\n00000042\n`;
  expect(read(text).hex).toEqual([`c110${'40'.repeat(63)}41`]);
});

test('several frames on a line', () => {
  for (const text of ['{{0xc1, 0x93}, {0xc1, 0x73}}', '["c193", "c173"]', 'TX C1 93 RX C1 73']) {
    expect(read(text).hex, text).toEqual(['c193', 'c173']);
  }
});

test.each([
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 big-endian, unmarked', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['Windows-1252', (text) => Buffer.from(`Gerät\r\n${text.replaceAll(' ', '\xa0')}\x1a`, 'latin1')],
  ['old Mac line ends', (text) => text.replaceAll('\r\n', '\r')],
])('%s, split at every byte', (_, encode) => {
  expect(read(encode(FOUR.map(LABELLED['TX and RX']).join('\r\n')), { pieceBytes: 1 }).hex).toEqual(FOUR);
});

test.each([
  ['2026-03-02T09:15:02.5+01:00', '2026-03-02T08:15:03Z', Date.UTC(2026, 2, 2, 8, 15, 2, 500) * 1000, 500_000],
  ['02.03.2026 09:15:02,5', '02.03.2026 09:15:03,0', Date.UTC(2026, 2, 2, 9, 15, 2, 500) * 1000, 500_000],
  ['31/03/2026 23:59:59', '01/04/2026 00:00:01', Date.UTC(2026, 2, 31, 23, 59, 59) * 1000, 2e6],
  ['Mon Mar  2 09:15:02 2026', 'Mon Mar  2 09:15:04 2026', Date.UTC(2026, 2, 2, 9, 15, 2) * 1000, 2e6],
  ['02/03/2026 09:15:02', '02/03/2026 09:15:03', 0, 1e6],
  ['11:59:59 PM', '12:00:01 AM', 0, 2e6],
  ['[1772442902.25]', '[1772442902.5]', 1_772_442_902_250_000, 250_000],
  ['12 ms', '30 ms', 12_000, 18_000],
])('the time %s', (first, second, firstUs, gapUs) => {
  expect(read(`${first} TX C1 93\n${second} RX C1 73`).timesUs).toEqual([firstUs, firstUs + gapUs]);
});

describe('the FCS', () => {
  test('is found on one side of a log that leaves it off the other', () => {
    const { states, note } = read('TX C1 93\nRX C1 73 29 9D\nTX C1 11\nRX C1 11 3D DD\nTX C1 11\nRX C1 30 01 02 03');
    expect(states).toEqual(['absent', 'good', 'absent', 'good', 'absent', 'bad']);
    expect(note).toContain('only some frames');
  });

  test('is found where it is wrong every time', () => {
    expect(read('C1 93 7A 27\nC1 73 9D 29')).toMatchObject({ hex: ['c193', 'c173'], states: ['bad', 'bad'] });
  });

  test('can be overruled', () => {
    expect(read('C1 93 27 7A', { fcs: false })).toMatchObject({ hex: ['c193277a'], settings: { fcs: false } });
    expect(read('C1 10 01 02 03', { fcs: true })).toMatchObject({ hex: ['c11001'], states: ['bad'] });
  });
});

describe('the primary', () => {
  test('is the end that turns from one station to the next', () => {
    const log = `TX C1 11\n${'RX C2 11\nTX C2 11\nRX C1 11\nTX C1 11\n'.repeat(4)}`;
    const { directions, frames, note } = read(log);
    expect(directions.slice(0, 2)).toEqual(['response', 'command']);
    expect(frames[0].directionInferred).toBeUndefined();
    expect(note).toContain("the primary's frames are those marked as received");
  });

  test('is marked as inferred where little shows it, and can be swapped', () => {
    const log = '0.0 < C1 11\n0.01 > C1 11\n0.5 < C1 11\n0.51 > C1 11';
    expect(read(log).frames[0]).toMatchObject({ direction: 'command', directionInferred: true });
    expect(read(log).note).toContain('--swap-sides');
    expect(read(log, { swapSides: true }).directions[0]).toBe('response');
  });
});

test('a line past the limit is refused', () => {
  expect(() => read('c1'.repeat(600_000))).toThrow('has more than 1,048,576 characters on line 1');
});
