import { describe, expect, test } from 'vitest';
import { compileFilter } from '../../src-shared/decode/filter/compile.ts';
import { BIND, SCREEN, frameOf, response } from './frames.ts';

const frames = {
  snrm: frameOf('C1 93'),
  ua: frameOf('C1 73', response),
  poll: frameOf('C2 11', { idle: true }),
  bind: frameOf(BIND),
  refusal: frameOf('C1 10 2D 00 01 02 00 01 EF 90 00 08 0C 00 00 31', response),
  screen: frameOf(SCREEN),
  ascii: frameOf('C2 00 4C 4F 47 4F 4E C1 C2'),
  damaged: frameOf('C3 11', { record: { fcs: 'bad' }, findings: [{ code: 'bad-fcs', brief: '' }] }),
};

function mistakeIn(filter) {
  try {
    compileFilter(filter);
  } catch (error) {
    return error;
  }
}

describe('a filter selects', () => {
  test.each([
    ['address == 0xc1 && type == "I"', 'bind refusal screen'],
    ['address eq C2 or address == 0C3h', 'poll ascii damaged'],
    ['type in {SNRM UA}', 'snrm ua'],
    ['type not in {i, rr}', 'snrm ua'],
    ['address in {0xC2..0xC3} and not idle', 'ascii damaged'],
    ['info contains c1:c2', 'ascii'],
    ['text contains "LOGON"', 'screen ascii'],
    ['text contains “CICS”', 'bind'],
    ['finding == "bad-fcs"', 'damaged'],
    ['finding', 'damaged'],
    ['sna.sense', 'refusal'],
    ['sna.sense == "080c0000" && sna.sense == 0x080C0000 && sna.sense[0:2] == 08:0c', 'refusal'],
    ['sna.ru == BIND && !sna.response', 'bind'],
    ['sna.response == false', 'bind screen'],
    ['sna.category == "session control"', 'bind refusal'],
    ['ns != 0', 'bind'],
    ['length > 20 || dir == response && pf', 'ua bind refusal screen'],
    ['(length > 20 || dir == response) && pf', 'ua refusal'],
    ['info[0] == 2C || info[-1] == 0xC2', 'screen ascii'],
    ['control & 0x03 == 3', 'snrm ua'],
    ['control & 0x80', 'snrm'],
    ['port == 0:0 && time >= 1.5 && summary contains "CICS"', 'bind'],
    ['  ', Object.keys(frames).join(' ')],
  ])('%s', (filter, selected) => {
    const passes = compileFilter(filter);
    expect(Object.keys(frames).filter((name) => passes(frames[name]))).toEqual(selected.split(' '));
  });
});

describe('a mistake is placed and explained', () => {
  test.each([
    ['pf && adress == 1', 7, 'there is no field adress; did you mean address?'],
    ['sdlc.address == 1', 1, 'did you mean address?'],
    ['SNRM', 1, 'did you mean type == "SNRM"?'],
    ['type == SNMR', 9, 'type is never SNMR; did you mean SNRM?'],
    ['finding == "bad-fsc"', 12, 'did you mean bad-fcs?'],
    ['address = 1', 9, 'did you mean ==?'],
    ['address == zz', 12, 'zz is not a number'],
    ['address ==', 11, 'expected a value'],
    ['type < I', 6, 'type takes ==, !=, contains and in, not <'],
    ['info contans c1', 6, 'did you mean contains?'],
    ['info contains hello', 15, 'text needs quotes'],
    ['text contains "LOG', 15, 'this quote is never closed'],
    ['(pf', 4, 'expected )'],
    ['pf)', 3, 'this bracket was never opened'],
    ['constructor.constructor("process.exit()")()', 1, 'there is no field'],
    ['('.repeat(5000), 101, 'nested more than 100 deep'],
    ['pf '.repeat(7000), 20_001, 'longer than 20000 characters'],
  ])('mistake %#', (filter, column, problem) => {
    expect(mistakeIn(filter)).toMatchObject({ column, problem: expect.stringContaining(problem) });
  });

  test('with a mark under it', () => {
    expect(mistakeIn('pf && nss').pointInto('pf && nss')).toBe(
      'filter, column 7: there is no field nss; did you mean ns?\n  pf && nss\n        ^^^',
    );
  });
});
