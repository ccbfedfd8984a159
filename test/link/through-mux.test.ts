// Each field of HP's three words, from the text of an .answ file to the frames on an emulated cable.
import { describe, expect, it } from 'vitest';
import { toSpacedHex } from '../../src-shared/base/hex.ts';
import { portConfig } from '../../src-shared/config/model.ts';
import { answ, example, parse, term } from '../config/support.ts';
import { lab, readAll, terminal } from '../mux/lab.ts';

const PORTS = ['Port 0:0 RS232 9600 Ext SDLC x1 NRZ', 'Port 0:1 RS232 9600 Ext SDLC x1 NRZ'];
const CABLE = 'card0-ports0-1';

const primary = (zlu, select = '4074H', option = '00H') => [term(zlu, { select }), `Option ${option}`];
const secondary = (address, select = '0FC74H', option = '11H') => [
  term(10 + address, { port: '0:1', type: 'HDLCNRM.S', poll: address, select }),
  `Option ${option}`,
];

/** Every terminal has the program for its receiver, and those not listed in `off` are enabled. */
async function start(config, off = []) {
  const run = await lab(config);
  const program = run.mux.openProgram();
  const zlus = config.terminals.map(({ zlu }) => zlu).reverse();
  for (const zlu of zlus) program.receiveFrom(zlu);
  await run.enable(...zlus.filter((zlu) => !off.includes(zlu)));
  const framesOf = (direction) => run.frames('0:0').filter((frame) => frame.direction === direction);
  return {
    ...run,
    program,
    commands: () => framesOf('command'),
    responses: () => framesOf('response'),
    send: (zlu, count, length = 100, options) =>
      Promise.all(Array.from({ length: count }, () => program.send(zlu, new Uint8Array(length), options))),
  };
}

const startWith = (terms, off) => start(parse(answ({ ports: PORTS, terms: terms.flat() })).config, off);
const hex = ({ bytes }) => toSpacedHex(bytes);
const gapsS = (frames) =>
  frames.slice(1).map(({ timeUs }, index) => Math.round((timeUs - frames[index].timeUs) / 1e5) / 10);
const isInformation = ({ bytes }) => (bytes[1] & 1) === 0;
const hasPf = ({ bytes }) => (bytes[1] & 0x10) !== 0;
const statusesOf = async ({ program }, zlu) =>
  (await readAll(program)).filter((each) => each.kind === 'status' && each.zlu === zlu);

describe('the select word', () => {
  it.each([
    ['0C12H', [0.3, 0.3, 33.3]],
    ['8811H', [2, 35]],
    ['0000H', [1, 1, 1, 1, 1, 1, 1, 34]],
  ])('%s spaces the tries of SNRM by %j s', async (select, gaps) => {
    const run = await startWith([primary(1, select)]);
    await run.clock.run(45_000);
    expect(gapsS(run.commands())).toEqual(gaps);
  });

  it.each([
    ['4004H', 1],
    ['4034H', 3],
    ['4074H', 7],
  ])('%s sends %i frames to a poll', async (select, window) => {
    const run = await startWith([primary(1, select, '08H'), secondary(1)]);
    void run.send(1, 20, 10);
    await run.clock.run(3000);
    const turns = run.commands().map((frame) => (isInformation(frame) ? 'I' : '') + (hasPf(frame) ? ' ' : ''));
    expect(
      Math.max(
        ...turns
          .join('')
          .split(' ')
          .map(({ length }) => length),
      ),
    ).toBe(window);
  });

  it.each([
    ['0FC74H', 1024, 'IO_OK'],
    ['0FC74H', 1025, 'ST25RXFR'],
    ['0FCF4H', 2048, 'IO_OK'],
  ])('%s at the secondary meets %i bytes with %s', async (select, length, status) => {
    const run = await startWith([primary(1), secondary(1, select)]);
    const sent = run.send(1, 1, length);
    await run.clock.run(3000);
    expect(await sent).toMatchObject([{ status }]);
  });

  it('0824H gives a secondary a poll timeout of 2 s', async () => {
    const run = await startWith([secondary(1, '0824H')]);
    await run.clock.run(1499);
    expect(await statusesOf(run, 11)).toEqual([]);
    await run.clock.run(2);
    expect(await statusesOf(run, 11)).toMatchObject([{ status: 'IO_POLL', down: true }]);
  });
});

describe('the option word', () => {
  it.each([
    ['08H', []],
    ['00H', ['other']],
    ['02H', ['other', 'polled']],
  ])('%s sends to %j while a poll is outstanding', async (option, expected) => {
    const run = await startWith([primary(1, '4074H', option), primary(2, '4074H', option), secondary(1), secondary(2)]);
    for (const zlu of [1, 2, 11, 12]) void run.send(zlu, 30);
    await run.clock.run(15_000);
    const seen = new Set();
    let polled;
    for (const frame of run.frames('0:0')) {
      if (frame.direction === 'command' && polled && isInformation(frame) && !hasPf(frame)) {
        seen.add(frame.bytes[0] === polled ? 'polled' : 'other');
      }
      if (hasPf(frame)) polled = frame.direction === 'command' ? frame.bytes[0] : undefined;
    }
    expect([...seen].sort()).toEqual(expected);
    expect([1, 2, 11, 12].map((zlu) => run.show(zlu).received)).toEqual([30, 30, 30, 30]);
  });

  it('04H wakes the station with UI before SNRM', async () => {
    const run = await startWith([primary(1, '4074H', '04H'), secondary(1)]);
    expect(run.frames('0:0').slice(0, 4).map(hex)).toEqual(['01 13', '01 1F', '01 93', '01 73']);
  });

  it.each([
    ['00H', true],
    ['10H', false],
  ])('%s leaves RTS %s on a quiet port', async (option, rts) => {
    const run = await startWith([primary(1, '0411H', option)]);
    expect(run.port('0:0').signals.rts).toBe(true);
    await run.clock.run(10_000);
    expect(run.port('0:0').signals.rts).toBe(rts);
  });

  it('20H broadcasts to the broadcast terminal alone, which cannot send', async () => {
    const run = await startWith([
      primary(1),
      term(2, { type: 'HDLCNRM.PBT', poll: '0FFH' }),
      secondary(1),
      term(12, { port: '0:1', type: 'HDLCNRM.SB', poll: '0FFH' }),
    ]);
    const sent = Promise.all([run.send(2, 1, 1), run.send(12, 1, 1)]);
    await run.clock.run(500);
    expect((await sent).flat().map(({ status }) => status)).toEqual(['IO_OK', 'IO_PROT_REJ']);
    expect(run.commands().map(hex)).toContain('FF 03 00');
    expect([run.show(11).received, run.show(12).received]).toEqual([0, 1]);
  });

  it('80H goes on polling a station that is down', async () => {
    const run = await startWith([primary(1, '8411H', '80H')]);
    await run.clock.run(6000);
    expect(run.show(1).lastStatus).toBe('IO_TX_RETRY');
    expect(gapsS(run.commands())).toEqual([1, 1, 1, 1, 1, 1]);
  });
});

it('runs modulo 128 with a window of 127 and REJ through line errors', async () => {
  const extended = ['Modulo 128', 'Window 127', 'Rej'];
  const run = await startWith([primary(1, '407FH', '02H'), extended, secondary(1, '0FC7FH'), extended]);
  run.cables.cable(CABLE).setBitErrorRate(1e-4);
  const sent = Promise.all([run.send(1, 250, 10), run.send(11, 250, 10)]);
  await run.clock.run(30_000);
  expect(new Set((await sent).flat().map(({ status }) => status))).toEqual(new Set(['IO_OK']));
  expect(hex(run.commands()[0])).toBe('01 DF');
  expect(run.frames('0:0').some(({ bytes, fcs }) => fcs === 'good' && bytes[1] === 0x09)).toBe(true);
});

it('sends express before high before low', async () => {
  const run = await startWith([primary(1), secondary(1)], [11]);
  ['low', 'high', 'express'].forEach((priority, index) => void run.send(1, 1, 3 - index, { priority }));
  await run.enable(11);
  await run.clock.run(3000);
  expect((await readAll(run.program)).flatMap(({ data }) => data?.length ?? [])).toEqual([1, 2, 3]);
});

describe('loop mode', () => {
  function loopExample() {
    const { config } = parse(example('loop.answ'));
    config.ports.push(portConfig('0:2', { lines: [`emulated:${CABLE}`], encoding: 'nrzi' }));
    return config;
  }

  it('runs the example at its pace, and a monitor on the ring sees both ways', async () => {
    const run = await start(loopExample());
    const sent = Promise.all([run.send(2, 5), run.send(13, 5)]);
    await run.clock.run(62_000);
    expect(new Set((await sent).flat().map(({ status }) => status))).toEqual(new Set(['IO_OK']));
    expect([run.show(12).received, run.show(3).received]).toEqual([5, 5]);
    expect(
      gapsS(
        run
          .commands()
          .filter((frame) => hex(frame) === 'FF 23')
          .slice(20, 25),
      ),
    ).toEqual([0.2, 0.2, 0.2, 0.2]);
    expect(run.responses().map(hex)).toContain('03 E3 55 20 54 45 53 54');

    const seenBy = (port) => run.frames(port).map((frame) => `${frame.direction} ${hex(frame)}`);
    expect(seenBy('0:2').slice(0, 300)).toEqual(seenBy('0:0').slice(0, 300));
    expect(run.mux.snapshot().terminals.map(({ errors }) => errors)).toEqual([0, 0, 0, 0, 0, 0]);
  });

  it.each([1, 2, 3])('loses nothing to bit errors on a ring of three ports (seed %i)', async (seed) => {
    const addresses = [1, 2, 3];
    const station = { loop: true, n2: 15 };
    const run = await start({
      ports: [0, ...addresses].map((port) => portConfig(`0:${port}`, { lines: ['emulated:ring'] })),
      terminals: addresses.flatMap((address) => [
        terminal(address, '0:0', 'primary', address, station),
        terminal(10 + address, `0:${address}`, 'secondary', address, station),
      ]),
    });
    run.cables.cable('ring').setBitErrorRate(1e-3, seed);
    const zlus = [1, 2, 3, 11, 12, 13];
    for (const zlu of zlus) void run.send(zlu, 40, 20);
    await run.clock.run(60_000);
    expect(run.port('0:0').framesDamaged).toBeGreaterThan(5);
    expect(zlus.map(run.show).map(({ sent, received }) => [sent, received])).toEqual(zlus.map(() => [40, 40]));
  });

  it('is refused on an adapter that has no go-ahead', async () => {
    const config = loopExample();
    config.ports[0].lines = ['listen:0'];
    await expect(lab(config)).rejects.toThrow(
      'port 0:0: loop mode needs an adapter that sends and takes the go-ahead, and listen:0 cannot.',
    );
  });
});
