import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseHex, toHex } from '../../src-shared/base/hex.ts';
import { ECHO, parseReplies, repliesTo } from '../../src-shared/tester/replies.ts';
import { lab, readAll } from '../mux/lab.ts';
import { projectRoot } from '../support/commands.ts';
import { settle, textOf, utf8 } from './support.ts';

const read = (path) => parseReplies(readFileSync(join(projectRoot, path), 'utf8'), path);

test.each([
  ['50494e47', ['504f4e470d0a']],
  ['50494e4721', ['3f50494e4721']],
  ['017e03', ['ff7e']],
  ['d3d6c7d6d540c1c2', ['c8c5d3d3d640c1c2', 'd9c5c1c4e8']],
  ['0a0b0c04', ['0a0b']],
  ['2051554945542e', []],
  ['', ['3f']],
])('version 1 answers %s with %j', (message, expected) => {
  expect(repliesTo(parseHex(message), read('test/fixtures/replies/v1.replies')).map(toHex)).toEqual(expected);
});

test('the example gives BIND its positive response', () => {
  const [response] = repliesTo(parseHex('2d00 02 01 0007 6b8000 3101'), read('examples/terminal.replies'));
  expect(toHex(response)).toBe('2d0001020007eb800031');
});

test('every mistake is given with its file, line and cause', () => {
  const text = [
    'version 2',
    '"A" "B"',
    '"A" -> "ok"',
    'begins "A" -> "B"',
    "X'0' -> echo",
    '"A" ->',
    '"A" -> "B',
    '-> [x]',
    '"A" -> B\x1b',
  ];
  const causes = [
    '1: this zscope reads only version 1',
    '2: a rule needs ->',
    '4: "begins" is not any, is, starts',
    '5: "0" is not hex',
    '6: a reply is missing',
    '7: the quote at column 8 is never closed',
    '8: there is nothing to match',
    '9: "B\\\\x1B" is not echo',
  ];
  expect(() => parseReplies(text.join('\r\n'), 'r.txt')).toThrow(
    new RegExp(causes.map((cause) => `r.txt:${cause}.*`).join('\n')),
  );
  expect(() => parseReplies('# empty', 'r.txt')).toThrow('r.txt has no rules');
});

test('a terminal replies until told not to, and its receiver still gets each message', async () => {
  const { mux, clock, enable, show } = await lab();
  await enable(1, 11);
  const program = mux.openProgram();
  for (const zlu of [1, 11]) program.receiveFrom(zlu);
  for (const replies of [parseReplies('"a" -> "1", "2"', 'r.txt'), undefined]) {
    mux.setReplies(11, replies);
    expect(show(11).replies).toBe(replies?.name);
    await settle(clock, program.send(1, utf8('a')));
    await clock.run(500);
  }
  expect((await readAll(program)).map(({ zlu, data }) => `${zlu}:${textOf(data)}`)).toEqual([
    '11:a',
    '1:1',
    '1:2',
    '11:a',
  ]);
});

test('replies that cannot leave hold the sender back, and none is lost', async () => {
  const { mux, clock, enable, show } = await lab();
  await enable(1, 11);
  mux.setReplies(11, ECHO);
  mux.request(1, 'deactivate');
  const program = mux.openProgram();
  program.receiveFrom(1);
  const completions = Promise.all(Array.from({ length: 400 }, (_, index) => program.send(1, utf8(String(index)))));
  await clock.run(10_000);
  expect(show(11).queued).toBe(256);
  mux.request(1, 'activate');
  await settle(clock, completions);
  await clock.run(10_000);
  expect((await readAll(program)).map(({ data }) => Number(textOf(data)))).toEqual([...Array(400).keys()]);
});
