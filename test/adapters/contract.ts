// What every adapter promises.
import { describe, expect, test } from 'vitest';
import { realClock } from '../../src-main/system/real-clock.ts';
import { SeededRandom } from '../../src-shared/base/random.ts';
import { described, frameOf } from '../line/support.ts';
import { until } from './support.ts';

/**
 * `join(role, options)` opens a primary and a far port of that role, whose LINE ends in those options, both with
 * `openPort`. It gives `[near, far, cable]`. The cable needs `unplug` and `plug` where `hangsUp` is set, and
 * `addNoise(bytes)`, towards the far port, where `hasNoise` is.
 * `fcs` is the state of a whole frame, and `drops` lists the damage (`badFcs`, `abort`) that is never delivered.
 */
export function describeContract(
  name,
  { join, skip, hangsUp, hasNoise, monitors = true, longestFrame = 60_000, fcs = 'good', drops = [] },
) {
  describe.skipIf(skip)(name, () => {
    async function joined(role = 'secondary', options = '') {
      const [near, far, cable] = await join(role, options);
      await until(() => [near.up, far.up]).toEqual([true, true]);
      return [near, far, cable];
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

      const turn = [`sent c1007e7dff ${fcs}`, `sent c111 ${fcs}`, 'drained', `received c131 ${fcs}`];
      expect(near.log).toEqual(['line-up', ...Array(turns).fill(turn).flat()]);
      const answers = near.frames.flatMap((answer, i) => [...near.sentFrames.slice(2 * i, 2 * i + 2), answer]);
      const times = [startMs, ...answers.map((frame) => frame.timeMs), realClock.nowMs()];
      expect(times).toEqual(times.toSorted((a, b) => a - b));
    });

    test('carries more than any system buffer holds, both ways at once (seed 1)', async () => {
      const ports = (await joined()).slice(0, 2);
      const random = new SeededRandom(1);
      const length = Math.min(longestFrame, 8194);
      const bursts = ports.map(() =>
        Array.from({ length: 20 }, () => ({ bytes: random.bytes(length).fill(0xc1, 0, 1) })),
      );
      ports.forEach((port, i) => port.send(...bursts[i]));
      await until(() => ports.map((port) => port.frames.length + port.sentFrames.length)).toEqual([40, 40]);
      ports.forEach((port, i) => {
        expect(port.received()).toEqual(bursts[1 - i].map(({ bytes }) => described({ bytes, fcs })));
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
      await until(far.received).toEqual([...(drops.includes(ability) ? [] : [expected]), `c111 ${fcs}`]);
      await until(() => near.sentFrames.map(described)).toEqual([expected, `c111 ${fcs}`]);
    });

    test.runIf(monitors)('as a monitor, hears with the direction in LINE and refuses to send', async () => {
      const [near, far] = await joined('monitor', '?dir=command');
      near.send(frameOf('C1 93'));
      await until(() => far.frames).toMatchObject([{ direction: 'command', fcs }]);
      expect(far.adapter.info.direction).toBe('command');
      expect(() => far.send(frameOf('C1 73'))).toThrow(/monitor/);
    });

    test.runIf(hangsUp)('says when the line goes, and comes back by itself', async () => {
      const [near, far, { unplug, plug }] = await joined();
      await unplug();
      await until(() => near.up).toBe(false);
      expect(near.log.at(-1)).toMatch(/^line-down: \S/);
      await plug();
      await until(() => [near.up, far.up]).toEqual([true, true]);
      near.send(frameOf('C1 93'));
      await until(() => far.received().at(-1)).toBe(`c193 ${fcs}`);
    });

    test.runIf(hasNoise)('finds its frames again after noise (seed 2)', async () => {
      const [near, far, { addNoise }] = await joined();
      addNoise([...new SeededRandom(2).bytes(3000)]);
      near.send(frameOf('C1 93'), frameOf('C1 11'), frameOf('C1 53'));
      await until(() => far.received().slice(-2)).toEqual([`c111 ${fcs}`, `c153 ${fcs}`]);
      expect(far.log.filter((entry) => entry.startsWith('line-'))).toEqual(['line-up']);
    });

    test('closes twice in the middle of sending, without line-down', async () => {
      const [near] = await joined();
      near.send({ bytes: new Uint8Array(longestFrame) });
      await Promise.all([near.close(), near.close()]);
      expect(near.log).toEqual(['line-up']);
    });
  });
}
