import { describe, expect, test } from 'vitest';
import { QUEUE_OVERRUN } from '../../src-main/mux/program.ts';
import { SeededRandom } from '../../src-shared/base/random.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { lab, readAll } from './lab.ts';

const bytes = (...values) => Uint8Array.from(values);
const messagesOf = (deliveries) => deliveries.filter(({ kind }) => kind === 'message');

describe('programs', () => {
  test('send both ways, and are counted', async () => {
    const { mux, clock, enable, show } = await lab();
    const program = mux.openProgram();
    for (const zlu of [2, 11]) program.receiveFrom(zlu);
    await enable(1, 2, 11, 12);
    const buffer = Buffer.of(1, 2, 3);
    const sends = [program.send(1, buffer, { tag: 9 }), program.send(12, bytes(4))];
    buffer.fill(0);
    await clock.run(500);

    expect(await sends[0]).toEqual({ kind: 'completion', zlu: 1, status: 'IO_OK', tag: 9 });
    expect(messagesOf(await readAll(program)).sort((a, b) => a.zlu - b.zlu)).toEqual([
      { kind: 'message', zlu: 2, data: bytes(4) },
      { kind: 'message', zlu: 11, data: bytes(1, 2, 3) },
    ]);
    expect(show(1)).toMatchObject({ state: 'Up', sent: 1, received: 0, errors: 0, lastStatus: 'IO_OK' });
    expect(show(11)).toMatchObject({ sent: 0, received: 1, receiver: 801 });
    mux.resetCounters(11);
    expect(show(11).received).toBe(0);
  });

  test('take the lowest free ZLU, up to the limit', async () => {
    const { mux } = await lab({ programZlus: 2 });
    const [first, second] = [mux.openProgram(), mux.openProgram()];
    expect([first.zlu, second.zlu]).toEqual([801, 802]);
    expect(() => mux.openProgram()).toThrow(/Program-ZLU is 2/);
    const reading = first.read();
    first.close();
    expect(await reading).toBeUndefined();
    expect(mux.openProgram().zlu).toBe(801);
    expect(() => first.send(1, bytes())).toThrow(/closed/);
    expect(() => second.send(3, bytes())).toThrow(new UserError('ZLU 3 is not a terminal'));
    expect(() => second.send(1, bytes(), { mode: 3 })).toThrow(/send mode 3/);
    expect(() => second.send(1, new Uint8Array(70_000))).toThrow(/at most 65,530 bytes/);
  });

  test.each([
    [0, []],
    [1, ['IO_DSBL']],
    [2, ['IO_DSBL', 'IO_OK']],
    [5, ['IO_DSBL 2']],
    [7, ['IO_DSBL 2', 'IO_OK 1']],
    [8, []],
  ])('send mode %i queues %j', async (mode, expected) => {
    const { mux, clock, enable } = await lab();
    const program = mux.openProgram();
    await enable(1, 11);
    const sends = [program.send(1, bytes(1), { mode }), program.send(2, bytes(2), { mode })];
    await clock.run(500);
    expect((await Promise.all(sends)).map(({ status }) => status)).toEqual(['IO_OK', 'IO_DSBL']);
    expect((await readAll(program)).map(({ status, data }) => [status, ...(data ?? [])].join(' '))).toEqual(expected);
  });

  test.each([{ transmitLimit: 2 }, { unackLimitBytes: 25 }])('messages past %j are held in order', async (limit) => {
    const { mux, clock, enable, show } = await lab(limit);
    const program = mux.openProgram();
    program.receiveFrom(11);
    await enable(1, 11);
    const send = (n, length = 10) => void program.send(1, new Uint8Array(length).fill(n));
    [0, 1].forEach((n) => send(n));
    expect(show(1).state).toBe('Up,Sending');
    send(2, 100);
    send(3);
    expect(show(1)).toMatchObject({ state: 'Up,SendSusp', queued: 4 });
    const queuedAtRoom = program.roomToSend(1).then(() => show(1).queued);
    await clock.run(2000);
    expect(await queuedAtRoom).toBeLessThan(2);
    expect(messagesOf(await readAll(program)).map(({ data }) => data[0])).toEqual([0, 1, 2, 3]);
  });

  test('a receiver that falls behind causes RNR, and loses nothing', async () => {
    const { mux, clock, enable, frames } = await lab({ queueLimit: 3 });
    const [sender, receiver] = [mux.openProgram(), mux.openProgram()];
    await enable(1, 11);
    receiver.receiveFrom(11);
    const numbers = [...Array(20).keys()];
    const sends = numbers.map((n) => sender.send(1, bytes(n)));
    await clock.run(3000);
    expect(receiver.queued).toBe(3);
    expect(frames('0:0').findLast(({ direction }) => direction === 'response').bytes).toEqual(bytes(0x41, 0x75));

    const received = [];
    for (let turn = 0; turn < 20; turn++) {
      expect(receiver.queued).toBeLessThanOrEqual(3);
      received.push(...(await readAll(receiver)));
      await clock.run(500);
    }
    expect(received.map(({ data }) => data[0])).toEqual(numbers);
    expect(new Set((await Promise.all(sends)).map(({ status }) => status))).toEqual(new Set(['IO_OK']));
  });

  test('a new receiver ends the RNR of a full one, and keeps the terminal when that closes', async () => {
    const { mux, clock, enable, show } = await lab({ queueLimit: 1 });
    const [stuck, fresh] = [mux.openProgram(), mux.openProgram()];
    await enable(1, 11);
    stuck.receiveFrom(11);
    for (const n of [1, 2]) void fresh.send(1, bytes(n));
    await clock.run(1000);
    fresh.receiveFrom(11);
    stuck.close();
    await clock.run(1000);
    expect(fresh.peek().data).toEqual(bytes(2));
    expect(show(11).receiver).toBe(fresh.zlu);
  });

  test('data with no receiver is dropped and logged', async () => {
    const { mux, clock, enable, log } = await lab();
    await enable(1, 11);
    void mux.openProgram().send(1, bytes(1, 2));
    await clock.run(500);
    expect(log.recent().at(-1)).toMatchObject({
      source: 'ZLU 11',
      number: 30004,
      text: expect.stringMatching(/2 bytes/),
    });
  });

  test('completions that nobody reads are bounded, and their loss is logged', async () => {
    const { mux, log } = await lab({ queueLimit: 5 });
    const program = mux.openProgram();
    for (let n = 0; n < QUEUE_OVERRUN + 6; n++) void program.send(1, bytes(), { mode: 2 });
    expect(program.queued).toBe(QUEUE_OVERRUN + 5);
    expect(log.recent().at(-1).number).toBe(40002);
  });

  test.each([1, 2, 3, 4, 5])('every send completes exactly once through any upset (seed %i)', async (seed) => {
    const { mux, clock, cables, enable } = await lab({ transmitLimit: 3 });
    const random = new SeededRandom(seed);
    const cable = cables.cable('card0-ports0-1');
    const program = mux.openProgram();
    const zlus = [1, 2, 11, 12];
    const upsets = [
      () => mux.request(random.pick(zlus), random.pick(['disable', 'activate', 'deactivate'])),
      () => cable.pull(),
      () => mux.configurePort(mux.config.ports[0], mux.config.terminals.slice(0, 2)),
      ...Array(3).fill(() => (cable.plug(), enable(...zlus))),
    ];
    cable.setBitErrorRate(2e-4, seed);
    await enable(...zlus);
    const sends = [];
    for (let tag = 0; tag < 200; tag++) {
      sends.push(program.send(random.pick(zlus), random.bytes(20), { mode: 2, tag }));
      if (random.chance(0.2)) await random.pick(upsets)();
      clock.advance(random.integer(0, 400));
    }
    for (const port of ['0:0', '0:1']) await mux.removePort(port);
    const queued = (await readAll(program)).sort((a, b) => a.tag - b.tag);
    expect(queued).toEqual(await Promise.all(sends));
    expect(queued.some(({ status }) => status === 'IO_OK')).toBe(true);
  });
});
