// Our numbers and layouts against what the C compiler makes of the system's own headers.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { COUNTER_NAMES, LINUX, PARAMS } from '../../src-main/adapters/synclink/linux/abi.ts';
import { MGSL } from '../../src-main/adapters/synclink/params.ts';
import * as dll from '../../src-main/adapters/synclink/windows/dll.ts';
import { scratchFolder } from '../support/commands.ts';
import { lacks } from '../support/needs.ts';

const HEADERS = [
  'stdio.h',
  'stddef.h',
  'fcntl.h',
  'poll.h',
  'termios.h',
  'sys/file.h',
  'sys/ioctl.h',
  'linux/synclink.h',
];

/** The value of each C expression. */
function evaluate(expressions) {
  const program = join(scratchFolder(), 'print');
  const prints = expressions.map((expression) => `printf("%lu\\n", (unsigned long)(${expression}));`);
  const input = [...HEADERS.map((header) => `#include <${header}>`), 'int main(void) {', ...prints, '}'].join('\n');
  execFileSync('gcc', ['-x', 'c', '-o', program, '-'], { input });
  const values = execFileSync(program, { encoding: 'utf8' }).split('\n');
  return Object.fromEntries(expressions.map((expression, index) => [expression, Number(values[index])]));
}

const expectCompilerToAgree = (ours) => expect(ours).toEqual(evaluate(Object.keys(ours)));

function layoutOf(type, size, fields) {
  const facts = fields.flatMap(([name, offset, fieldSize]) => [
    [`offsetof(${type}, ${name})`, offset],
    [`sizeof(((${type} *)0)->${name})`, fieldSize],
  ]);
  return { [`sizeof(${type})`]: size, ...Object.fromEntries(facts) };
}

const fieldsOf = ({ members }) => Object.values(members).map(({ name, offset, type }) => [name, offset, type.size]);

describe.skipIf(lacks('gcc', 'synclink.h'))('linux/synclink.h', () => {
  test('has every ioctl number and constant that we use', () => {
    const signals = Object.entries(dll.WINDOWS).filter(([name]) => name.startsWith('SerialSignal_'));
    expectCompilerToAgree({ ...LINUX, ...MGSL, ...Object.fromEntries(signals) });
  });

  test('lays out MGSL_PARAMS as we do', () => {
    expectCompilerToAgree(layoutOf('MGSL_PARAMS', PARAMS.size, fieldsOf(PARAMS)));
  });

  test('lays out mgsl_icount as we do', () => {
    const fields = COUNTER_NAMES.map((name, index) => [name, 4 * index, 4]);
    expectCompilerToAgree(layoutOf('struct mgsl_icount', 4 * COUNTER_NAMES.length, fields));
  });
});

test("the Windows structures have the sizes and offsets that follow from Microgate's header", () => {
  const offsets = (type) => fieldsOf(type).map(([, offset]) => offset);
  expect([dll.PARAMS.size, ...offsets(dll.PARAMS)]).toEqual([32, 0, 4, 6, 8, 12, 16, 18, 20, 21, 24, 28, 29, 30]);
  expect([dll.PORT.size, ...offsets(dll.PORT)]).toEqual([40, 0, 4, 8, 12]);
});
