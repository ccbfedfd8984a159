// What every adapter promises. A new adapter joins by adding a row to PAIRS.
import { describe, expect, test } from 'vitest';
import { EmulatedCables } from '../../src-main/adapters/emulated/cables.ts';
import { realClock } from '../../src-main/system/real-clock.ts';
import { SeededRandom } from '../../src-shared/base/random.ts';
import { described, frameOf } from '../line/support.ts';
import { lacks } from '../support/needs.ts';
import { ptyPair } from '../support/pty.ts';
import { numberOf, openPort, until } from './support.ts';

const emulated = (encoding) => async (role, options) => {
  const setup = { cables: new EmulatedCables(realClock), rateBps: 2_048_000, encoding };
  return [await openPort('emulated:x', 'primary', setup), await openPort(`emulated:x${options}`, role, setup)];
};

/** Each joins a primary to a far port of the given role, whose LINE ends in the given options. */
const PAIRS = {
  'emulated NRZ': { join: emulated('nrz') },
  'emulated NRZI': { join: emulated('nrzi') },
  serial: {
    skip: lacks('socat'),
    async join(role, options) {
      const { a, b } = await ptyPair();
      return [await openPort(`serial:${a}`, 'primary'), await openPort(`serial:${b}${options}`, role)];
    },
  },
  'tcp to listen': {
    async join(role, options) {
      const far = await openPort(`listen:0${options}`, role);
      return [await openPort(`tcp:127.0.0.1:${numberOf(far)}`, 'primary'), far];
    },
  },
  'listen to tcp': {
    async join(role, options) {
      const near = await openPort('listen:0', 'primary');
      return [near, await openPort(`tcp:127.0.0.1:${numberOf(near)}${options}`, role)];
    },
  },
};

for (const [name, { join, skip }] of Object.entries(PAIRS)) {
  describe.skipIf(skip)(name, () => {
    async function joined(role = 'secondary', options = '') {
      const ports = await join(role, options);
      await until(() => ports.map((port) => port.up)).toEqual([true, true]);
      return ports;
    }

    test('reports each frame sent, then drained, then the answer, in order of time', async () => {
      const [near, far] = await joined();
      const turns = 50;
      const poll = () => near.send(frameOf('C1 00 7E 7D FF'), frameOf('C1 11'));
      far.on.received = ({ bytes }) => bytes[1] === 0x11 && far.send(frameOf('C1 31'));
      near.on.received = () => near.frames.length < turns && poll();
      const startMs = realClock.nowMs();
      poll();
      await until(() => near.frames.length).toBe(turns);

      const turn = ['sent c1007e7dff good', 'sent c111 good', 'drained', 'received c131 good'];
      expect(near.log).toEqual(['line-up', ...Array(turns).fill(turn).flat()]);
      const answers = near.frames.flatMap((answer, i) => [...near.sentFrames.slice(2 * i, 2 * i + 2), answer]);
      const times = [startMs, ...answers.map((frame) => frame.timeMs), realClock.nowMs()];
      expect(times).toEqual(times.toSorted((a, b) => a - b));
    });

    test('carries more than any system buffer holds, both ways at once (seed 1)', async () => {
      const ports = await joined();
      const random = new SeededRandom(1);
      const bursts = ports.map(() => Array.from({ length: 20 }, () => ({ bytes: random.bytes(8194) })));
      ports.forEach((port, i) => port.send(...bursts[i]));
      await until(() => ports.map((port) => port.frames.length + port.sentFrames.length)).toEqual([40, 40]);
      ports.forEach((port, i) => {
        expect(port.received()).toEqual(bursts[1 - i].map(({ bytes }) => described({ bytes, fcs: 'good' })));
      });
    });

    test.for([
      ['badFcs', { fcs: 0x1234 }, 'c193 bad'],
      ['abort', { abort: true }, 'c193 aborted'],
    ])('sends %s if it says that it can, and the next frame is whole', async ([ability, damage, expected]) => {
      const [near, far] = await joined();
      const send = () => near.send(frameOf('C1 93', damage), frameOf('C1 11'));
      if (!near.adapter.info.canSend[ability]) return expect(send).toThrow(/cannot send/);
      send();
      await until(far.received).toEqual([expected, 'c111 good']);
      await until(() => near.sentFrames.map(described)).toEqual([expected, 'c111 good']);
    });

    test('as a monitor, hears with the direction in LINE and refuses to send', async () => {
      const [near, far] = await joined('monitor', '?dir=command');
      near.send(frameOf('C1 93'));
      await until(() => far.frames).toMatchObject([{ direction: 'command', fcs: 'good' }]);
      expect(far.adapter.info.direction).toBe('command');
      expect(() => far.send(frameOf('C1 73'))).toThrow(/monitor/);
    });

    test('closes twice in the middle of sending, without line-down', async () => {
      const [near] = await joined();
      near.send({ bytes: new Uint8Array(60_000) });
      await Promise.all([near.close(), near.close()]);
      expect(near.log).toEqual(['line-up']);
    });
  });
}
