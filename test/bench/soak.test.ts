// The soak's judges, shown to be able to fail.
import { expect, it } from 'vitest';
import { Ledger } from '../../bench/soak/ledger.ts';
import { judgeMemory } from '../../bench/soak/memory.ts';

/** Sends a message for each status, lets `arrive` choose what the far end gets, and returns the complaints. */
async function complaints(statuses, arrive) {
  const problems = [];
  const ledger = new Ledger(1, 11, (problem) => problems.push(problem.replace('ZLU 1 to ZLU 11: ', '')));
  const sent = [];
  for (const status of statuses) await ledger.sendNext(async (data) => sent.push(data) && status);
  for (const data of arrive(sent)) ledger.arrived(data);
  ledger.close();
  return problems;
}

it('lets a message that failed arrive or not', async () => {
  expect(await complaints(['IO_LNK_RST', 'IO_DOWN', 'IO_OK'], ([first, , third]) => [first, third])).toEqual([]);
});

it.each([
  ['1 message got IO_OK and never arrived', ([first]) => [first]],
  ['message 1 arrived after message 1', ([first, second]) => [first, second, second]],
  ['message 0 arrived after message 1', ([first, second]) => [second, first]],
  ['a message of 12 bytes arrived that was never sent', (sent) => [sent[0].with(11, ~sent[0][11]), ...sent]],
])('complains that %s', async (problem, arrive) => {
  expect(await complaints(['IO_OK', 'IO_OK'], arrive)).toEqual([problem]);
});

it('tells memory that grows from memory that swings', () => {
  const grew = (mebibytesAt) => {
    const samples = Array.from({ length: 30 }, (_, index) => mebibytesAt(index) * 2 ** 20);
    return judgeMemory(samples.map((bytes) => ({ liveBytes: bytes, rssBytes: bytes }))).map(({ grew }) => grew);
  };
  expect(grew((index) => 80 + (index % 5) * 10)).toEqual([false, false]);
  expect(grew((index) => 80 + index / 2)).toEqual([true, false]);
  expect(grew((index) => 80 + index * 2)).toEqual([true, true]);
});
