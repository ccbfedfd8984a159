import { describe, expect, test } from 'vitest';
import { EmulatedCables } from '../../src-main/adapters/emulated/cables.ts';
import { EmulatedAdapter } from '../../src-main/adapters/emulated/emulated-adapter.ts';
import { described, frameOf } from '../line/support.ts';
import { VirtualClock } from '../support/virtual-clock.ts';

const UP = frameOf('FF 23');

/** Ports on one cable, in this order, each given as a role or `[role, setup]`. */
async function ringOf(ends, shared = {}) {
  const clock = new VirtualClock();
  const cable = new EmulatedCables(clock).cable('x');
  const ports = [];
  for (const [role, setup] of ends.map((end) => [end].flat())) {
    const settings = { role, rateBps: 9600, encoding: 'nrz', loop: role !== 'monitor', ...shared, ...setup };
    const adapter = new EmulatedAdapter(cable, settings);
    const log = [];
    await adapter.open({
      receiving() {},
      received: (frame) => log.push(`${frame.direction} ${described(frame)}`),
      sent() {},
      drained: () => log.push('drained'),
      goAhead: () => log.push('go-ahead'),
      event: ({ event, cause }) => event === 'line-down' && log.push(cause),
    });
    ports.push({ adapter, log, send: (...frames) => adapter.send({ frames, goAhead: role === 'primary' }) });
  }
  clock.advance(100);
  return { clock, cable, ports };
}

describe.each(['nrz', 'nrzi'])('a ring in %s', (encoding) => {
  test('gives the go-ahead to each secondary in its order, and then back to the primary', async () => {
    const { clock, ports } = await ringOf(['primary', 'secondary', 'secondary', 'secondary', 'monitor'], { encoding });
    const [primary, first, second, third, monitor] = ports;
    third.send(frameOf('03 73'));
    first.send(frameOf('01 00 FF FF'), frameOf('01 01'));
    clock.advance(1000);
    expect(monitor.log).toEqual([]);

    primary.send(UP);
    clock.advance(100);
    const responses = ['response 0100ffff good', 'response 0101 good', 'response 0373 good'];
    expect(monitor.log).toEqual(['command ff23 good', ...responses]);
    expect(primary.log).toEqual(['drained', ...responses, 'go-ahead']);
    expect(second.log).toEqual(['command ff23 good', ...responses.slice(0, 2)]);
    expect(clock.step()).toBe(false);
  });
});

test('a secondary turns the last one of the go-ahead into a zero, one bit late', async () => {
  const { clock, cable, ports } = await ringOf(['primary', 'secondary']);
  let bits = '';
  cable.ring.listeners.add({ hear: (level) => (bits += level), paused() {} });
  ports[1].send(frameOf('C1 73'));
  ports[0].send(frameOf('C1 93'));
  clock.advance(100);
  const FLAG = '01111110';
  // C1 93 27 7A and C1 73 29 9D, the lowest bit of each byte first.
  const [snrm, ua] = ['10000011110010011110010001011110', '10000011110011101001010010111001'];
  expect(bits.replace(/1{15,}$/, '')).toBe(`1${FLAG}${snrm}${FLAG}${FLAG}${ua}${FLAG}`);
});

test('a secondary that closes is bypassed', async () => {
  const { clock, ports } = await ringOf(['primary', 'secondary', 'secondary']);
  await ports[1].adapter.close();
  ports[2].send(frameOf('02 73'));
  ports[0].send(UP);
  clock.advance(100);
  expect(ports[0].log).toEqual(['drained', 'response 0273 good', 'go-ahead']);
});

test('an answer that a cable pull cuts off goes again at the next go-ahead', async () => {
  const { clock, cable, ports } = await ringOf(['primary', 'secondary']);
  ports[1].send({ bytes: new Uint8Array(100).fill(1) });
  ports[0].send(UP);
  clock.advance(40);
  cable.pull();
  clock.advance(100);
  cable.plug();
  ports[0].send(UP);
  clock.advance(200);
  expect(ports[0].log.filter((line) => line.startsWith('response')).map((line) => line.split(' ').at(-1))).toEqual([
    'aborted',
    'good',
  ]);
});

test.each([
  [['secondary', { loop: false }], 'another port on this cable is not in loop mode'],
  ['primary', 'this loop has a primary already'],
])('a loop port says why it cannot share a cable with %j', async (other, cause) => {
  const { ports } = await ringOf([other, 'primary']);
  expect(ports[1].log).toEqual([cause]);
});

test.each([true, false])('a loopback is heard by its own port alone (loop: %s)', async (loop) => {
  const { clock, ports } = await ringOf(['primary', 'monitor'], { loop });
  const [{ adapter, log }, monitor] = ports;
  await adapter.setLoopback(true);
  adapter.send({ frames: [UP] });
  clock.advance(100);
  expect([log, monitor.log]).toEqual([['drained', 'command ff23 good'], []]);
  await adapter.setLoopback(false);
  adapter.send({ frames: [UP] });
  clock.advance(100);
  expect(monitor.log).toEqual(['command ff23 good']);
});
