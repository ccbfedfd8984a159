import { describe, expect, it } from 'vitest';
import fc from 'fast-check';
import { SeededRandom } from '../../src-shared/base/random.ts';
import { stationSettings } from '../../src-shared/config/model.ts';
import { forAll } from '../support/property.ts';
import { Line } from './line.ts';

const A = 0xc1;
const DUPLEX_MODES = [{}, { halfDuplex: true }, { twoWaySimultaneous: true }];

function lineOf(addresses, changes = {}, options = {}, present = addresses) {
  const stations = (role, list) =>
    list.map((address) => stationSettings(role, address, { t1Ms: 100, pollTimeoutMs: 60_000, ...changes }));
  return new Line(stations('primary', addresses), stations('secondary', present), options);
}

const upTo = (count) => Array.from({ length: count }, (_, index) => index);
const drained = (end) => end.stations.every(({ address }) => end.link.station(address).queued === 0);
const allUp = (end) => end.stations.every(({ address }) => end.link.station(address).up);
const informationFrames = (line) => line.bursts.flatMap(({ frames }) => frames).filter((bytes) => !(bytes[1] & 1));

function exchange(line, count, length, ends = [line.primary, line.secondary]) {
  for (const end of ends) for (let sent = 0; sent < count; sent++) end.send(A, length);
  expect(line.runUntil(() => ends.every((end) => end.link.station(A).queued === 0), 3_600_000)).toBe(true);
  for (const end of ends) {
    expect(end.peer.receivedIds(A)).toEqual(upTo(count));
    expect(end.completions.map(({ status }) => status)).toEqual(Array(count).fill('IO_OK'));
  }
}

describe('a primary against a secondary', () => {
  const variants = DUPLEX_MODES.flatMap((duplex) => [
    duplex,
    { ...duplex, rej: true },
    { ...duplex, modulo: 128, window: 127 },
    { ...duplex, window: 1 },
  ]);

  it.each(variants)('delivers everything once and in order through 5 % loss with %j', (changes) => {
    const line = lineOf([A], changes, { delayMs: 2 });
    const random = new SeededRandom(1);
    line.fault = () => (random.chance(0.05) ? { fate: random.pick(['lost', 'damaged']) } : {});
    exchange(line, 300, 20);
  });

  it.each(variants)('sends no frame twice on a clean line with %j', (changes) => {
    const line = lineOf([A], changes, { delayMs: 2 });
    exchange(line, 300, 20);
    expect(informationFrames(line)).toHaveLength(600);
  });

  it.each(['primary', 'secondary'])('gets back in step after one late final, with data from the %s', (sender) => {
    const line = lineOf([A], { window: 1 }, { delayMs: 5 });
    let frames = 0;
    line.fault = () => (++frames === 20 ? { delayMs: 130 } : {});
    exchange(line, 200, 20, [line[sender]]);
    expect(informationFrames(line).length).toBeLessThan(204);
  });

  it('never collides in half duplex, though long replies are damaged', () => {
    const line = lineOf([A], { halfDuplex: true, n2: 15 }, { rateBps: 9600 });
    const random = new SeededRandom(2);
    line.fault = () => (random.chance(0.25) ? { fate: 'damaged' } : {});
    exchange(line, 50, 500);
    expect(line.bursts.filter(({ startMs }, index) => startMs < line.bursts[index - 1]?.endMs - 1e-6)).toEqual([]);
  });

  it('keeps a live drop within one T1 of its next poll, beside 20 dead ones', () => {
    const line = lineOf([...upTo(20).map((index) => index + 1), A], {}, {}, [A]);
    line.clock.advance(120_000);
    const polls = line.bursts.filter(({ from, frames }) => from === line.primary && frames[0][0] === A);
    const gapsMs = polls.slice(1).map(({ startMs }, index) => startMs - polls[index].startMs);
    expect(Math.max(...gapsMs)).toBeLessThan(160);
    expect(line.primary.events.filter(({ status }) => status === 'IO_TX_RETRY')).toHaveLength(20);
  });

  it('serves the others while one drop is busy', () => {
    const line = lineOf([1, A]);
    line.secondary.request(1, 'deactivate');
    for (let count = 0; count < 100; count++) for (const address of [1, A]) line.primary.send(address);
    line.clock.advance(500);
    expect(line.secondary.receivedIds(A)).toHaveLength(100);
    line.secondary.request(1, 'activate');
    line.clock.advance(500);
    expect(line.secondary.receivedIds(1)).toHaveLength(100);
  });
});

describe('goodput on a clean line', () => {
  const COUNT = 7000;
  const LENGTH = 256;

  it.each(['primary', 'secondary'])('reaches 99 per cent of the bound for alternate sending from the %s', (sender) => {
    const line = lineOf([A], {}, { delayMs: 5 });
    exchange(line, COUNT, LENGTH, [line[sender]]);
    const windowMs = 7 * line.frameMs(2 + LENGTH) + line.frameMs(2) + 2 * line.delayMs;
    expect(((COUNT / 7) * windowMs) / line.clock.nowMs()).toBeGreaterThan(0.99);
  });

  it.each([[['primary']], [['secondary']], [['primary', 'secondary']]])(
    'fills 99 per cent of the line in two-way simultaneous from %j',
    (senders) => {
      const line = lineOf([A], { twoWaySimultaneous: true }, { delayMs: 5 });
      exchange(
        line,
        COUNT,
        LENGTH,
        senders.map((sender) => line[sender]),
      );
      expect((COUNT * line.frameMs(2 + LENGTH)) / line.clock.nowMs()).toBeGreaterThan(0.99);
    },
  );
});

describe('under loss, delay, restarts and requests', () => {
  function randomLine(random) {
    const modulo = random.pick([8, 8, 128]);
    const changes = {
      ...random.pick(DUPLEX_MODES),
      modulo,
      window: random.integer(1, modulo - 1),
      n2: random.integer(2, 7),
      rej: random.chance(0.5),
      remotePowerControl: random.chance(0.2),
      noSlowPoll: random.chance(0.2),
      pollTimeoutMs: random.pick([400, 60_000]),
    };
    const addresses = upTo(random.integer(1, 3)).map((index) => index + 1);
    return lineOf(addresses, changes, { delayMs: random.integer(0, 10), idlePauseMs: 200 });
  }

  function disturb(line, random, sent) {
    const end = random.pick([line.primary, line.secondary]);
    const { address } = random.pick(end.stations);
    if (random.chance(0.8)) sent.get(end).add(end.send(address, random.integer(4, 60)));
    else if (random.chance(0.9))
      end.request(address, random.pick(['enable', 'enable', 'enable', 'disable', 'deactivate']));
    else {
      const completed = new Set(end.completions.map(({ id }) => id));
      for (const id of sent.get(end)) if (!completed.has(id)) sent.get(end).delete(id);
      end.restart();
      end.enableAll();
    }
    line.clock.advance(random.pick([0, 0, 5, 50, 200]));
  }

  it('completes each message once, says IO_OK only of what arrived, and recovers', () => {
    forAll(
      fc.noShrink(fc.noBias(fc.nat())),
      (seed) => {
        const random = new SeededRandom(seed);
        const line = randomLine(random);
        const ends = [line.primary, line.secondary];
        const sent = new Map(ends.map((end) => [end, new Set()]));
        const loss = random.pick([0, 0.1, 0.4]);
        line.fault = () => ({
          fate: random.chance(loss) ? random.pick(['lost', 'damaged']) : 'intact',
          delayMs: random.chance(0.05) ? random.integer(50, 250) : 0,
        });
        for (let step = 0; step < 200; step++) disturb(line, random, sent);

        line.fault = () => ({});
        for (const end of ends) end.enableAll();
        line.clock.advance(2000);
        expect(line.runUntil(() => ends.every((end) => allUp(end) && drained(end)), 80_000)).toBe(true);
        for (const end of ends) {
          expect(end.completions.map(({ id }) => id).sort((a, b) => a - b)).toEqual([...sent.get(end)]);
          for (const { address } of end.stations) {
            const arrived = end.peer.receivedIds(address);
            expect(arrived.filter((id, index) => id <= arrived[index - 1])).toEqual([]);
            const confirmed = end.completions.filter((event) => event.address === address && event.status === 'IO_OK');
            expect(confirmed.filter(({ id }) => !arrived.includes(id))).toEqual([]);
          }
        }
      },
      150,
    );
  });
});
