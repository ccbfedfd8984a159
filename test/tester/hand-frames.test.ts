import { describe, expect, test } from 'vitest';
import { TestLine } from '../../src-main/tester/test-line.ts';
import { toHex } from '../../src-shared/base/hex.ts';
import { parseFrameText } from '../../src-shared/tester/frame-text.ts';
import { lab, readAll } from '../mux/lab.ts';
import { inject, settle, textOf, utf8 } from './support.ts';

describe('a typed frame', () => {
  test.each([
    ['SNRM C1 P', 'c193'],
    ['ua 0xc1 f', 'c173'],
    ['RR C1 P', 'c111'],
    ['RNR 1 nr=7', '01e5'],
    ["I C1 ns=3 nr=2 P E'HI' \"a#\\r\" X'7E' ff00", 'c156c8c961230d7eff00'],
    ['I C1 ns=100 nr=5 P modulo=128', 'c1c80b'],
    ['RR C2 nr=9', 'c20112'],
    ['DISC C1 P 01 02', 'c1530102'],
    ['C1 93', 'c193'],
    ['c1,ff:00', 'c1ff00'],
    ['55', '55'],
    ['C1 93 fcs=277A', 'c193'],
    ['C1 93 fcs=0102', 'c193', { fcs: 0x0201 }],
    ['SNRM C1 P bad-fcs', 'c193', { fcs: 0x85d8 }],
    ['TEST C1 abort 01', 'c1e301', { abort: true }],
  ])('%s is %s', (text, hex, damage = {}) => {
    const { bytes, fcs, abort } = parseFrameText(text, (address) => (address === 0xc2 ? 128 : 8));
    expect({ hex: toHex(bytes), fcs, abort }).toEqual({ hex, ...damage });
  });

  test.each([
    ['', 'give a frame'],
    ['SNMR C1 P', 'Did you mean SNRM?'],
    ['SNRM P', 'SNRM needs an address'],
    ['I C1 ns=8', 'ns must be 0 to 7 in modulo 8'],
    ['RR C1 ns=1', 'RR has no ns'],
    ['C1 93 P', 'p goes with a named frame'],
    ['C1 9', '"9" is not hex with two digits'],
    ['UI C1 greetings', 'Text goes in quotes'],
    ['UI C1 "hello', 'the quote at column 7 is never closed'],
    ['UI C1 "\\q"', 'is not an escape'],
    ['C1 93 abort bad-fcs', 'only one of'],
  ])('%j is refused', (text, message) => expect(() => parseFrameText(text)).toThrow(message));
});

describe('a frame by hand', () => {
  const send = ({ mux, clock }, text, port = '0:0') =>
    settle(clock, mux.portTools(port).sendFrame(parseFrameText(text), { listenMs: 500 }));

  test('draws the answers that the rules call for, and is marked', async () => {
    const rig = await lab();
    await rig.enable(11);
    const answers = [];
    for (const text of ['SNRM 41 P bad-fcs', 'SNRM 41 P abort', 'SNRM 41 P', 'RR 41 nr=3 P']) {
      answers.push((await send(rig, text)).heard.map(({ bytes }) => toHex(bytes)).join());
    }
    expect(answers).toEqual(['', '', '4173', '4197710008']);
    expect(rig.frames('0:0')[0]).toMatchObject({ fcs: 'bad', injected: 'sent by hand', direction: 'command' });
  });

  test("takes its turn among the stations' frames", async () => {
    const rig = await lab();
    const program = rig.mux.openProgram();
    await rig.enable(1, 11);
    const completions = Promise.all(Array.from({ length: 20 }, () => program.send(1, new Uint8Array(100))));
    await Promise.all([1, 2, 3].map((n) => send(rig, `UI 77 0${n}`)));
    expect((await settle(rig.clock, completions)).every(({ status }) => status === 'IO_OK')).toBe(true);
    const arrived = rig.frames('0:1').filter(({ bytes }) => bytes[0] === 0x77);
    expect(arrived.map(({ bytes }) => toHex(bytes))).toEqual(['770301', '770302', '770303']);
    expect(rig.port('0:1').framesDamaged).toBe(0);
  });

  test('is refused on a line that is down, and given up on one that is blocked', async () => {
    const rig = await lab();
    await rig.enable(11);
    rig.cables.cable('card0-ports0-1').pull();
    await expect(send(rig, 'TEST 41 P')).rejects.toThrow('check the cable, the clock and CTS');
    rig.cables.cable('card0-ports0-1').plug();
    expect((await send(rig, 'TEST 41 P')).heard).toHaveLength(1);
    inject(rig.mux, '0:0', 'pull');
    await expect(send(rig, 'TEST 41 P')).rejects.toThrow('port 0:0 is unavailable: injected: cable pull');
  });
});

describe('a lent port', () => {
  const borrow = ({ mux, clock }) =>
    settle(clock, TestLine.open(mux.portTools('0:0').lend('a test'), { clock, sends: 'command' }));

  test('serves one test, whose frames it records, and then its stations carry on with nothing lost', async () => {
    const rig = await lab();
    const { mux, clock, frames, port, show } = rig;
    const program = mux.openProgram();
    await rig.enable(1, 11);
    program.receiveFrom(11);
    const messages = Array.from({ length: 20 }, (_, index) => `message ${index}`);
    const completions = Promise.all(messages.map((message) => program.send(1, utf8(message))));
    await clock.run(150);

    const line = await borrow(rig);
    const before = frames('0:0').length;
    expect([port('0:0').lentTo, show(1).state]).toEqual(['a test', 'Unavailable']);
    expect(() => mux.portTools('0:0').lend('another')).toThrow('port 0:0 is in use by a test');
    await expect(mux.portTools('0:0').sendFrame(parseFrameText('41 11'))).rejects.toThrow('in use');
    await settle(clock, line.send([parseFrameText('TEST 41 P 55')]));
    expect(toHex((await settle(clock, line.next(1000))).bytes)).toBe('41f355');
    await clock.run(50_000);
    expect(
      frames('0:0')
        .slice(before)
        .map(({ bytes }) => toHex(bytes)),
    ).toEqual(['41f355', '41f355']);
    await line.close();

    expect((await settle(clock, completions)).every(({ status }) => status === 'IO_OK')).toBe(true);
    expect((await readAll(program)).map(({ data }) => textOf(data))).toEqual(messages);
    expect([port('0:0').lentTo, show(1).state]).toEqual([undefined, 'Up']);
  });

  test('is taken back from its test when the port goes', async () => {
    const rig = await lab();
    const line = await borrow(rig);
    await rig.mux.removePort('0:0');
    await expect(line.next(1000)).rejects.toThrow('port 0:0 has been closed');
  });

  test('refuses a test that needs the other role', async () => {
    const { mux } = await lab();
    expect(() => mux.portTools('0:1').lend('a scan', 'command')).toThrow(
      'a scan sends commands, which port 0:1 cannot',
    );
  });
});
