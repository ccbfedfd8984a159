import { describe, expect, it } from 'vitest';
import { createLink } from '../../src-main/link/create-link.ts';
import { stationSettings } from '../../src-shared/config/model.ts';
import { dialogues } from './dialogue.ts';

const LOOP = { loop: true, halfDuplex: true };
const primary = (changes = {}) => dialogues('primary')([changes].flat().map((each) => ({ ...LOOP, ...each })));

/** Ends at 100 ms, when the next poll is due. */
const UP = `
  enable
  > C1 93, FF 23
  < C1 73
  ! IO_OK
  idle 100
`;
const TEST = 'C1 E3 55 20 54 45 53 54';

describe('polling a loop', () => {
  it('sends UP to FF at the pace of the poll word, while any terminal is enabled', () => {
    primary({ loopPacingMs: 250 })(`
      wait 1000
      enable
      > C1 93, FF 23
      < go-ahead
      wait 250
      > FF 23
      < go-ahead
      disable
      ! IO_DSBL down
      wait 20000
    `);
  });

  it('waits for the go-ahead, or T1 past the last frame', () => {
    primary()(`
      ${UP}
      > FF 23
      wait 400
      < go-ahead
      > FF 23
      wait 600
      < damaged
      wait 1000
      > FF 23
    `);
  });

  it('puts broadcasts and the frames for every station in one burst', () => {
    primary([{}, {}, { address: 0xff, broadcast: true, loop: false }])(`
      enable
      @C2 enable
      > C1 93, C2 93, FF 23
      < C1 73
      ! IO_OK
      < C2 73
      ! @C2 IO_OK
      idle 100
      @FF enable
      ! @FF IO_OK
      send AA
      @C2 send BB
      @FF send CC
      > FF 03 CC, C1 00 AA, C2 00 BB, FF 23
      ! @FF #3 IO_OK
    `);
  });
});

describe('connecting on a loop', () => {
  it('sends SNRM every 10 s until UA, and is down after N2 repeats', () => {
    primary({ n2: 1 })(`
      enable
      send AA
      > C1 93, FF 23
      idle 10000
      > C1 93, FF 23
      < C1 1F
      idle 10000
      >> C1 93, FF 23
      ! #1 IO_DOWN, IO_TX_RETRY down
      sent
      idle 10000
      > C1 93, FF 23
      < C1 73
      ! IO_OK
    `);
  });

  it('disables without DISC, and then ignores the station', () => {
    primary([{}, {}])(`
      ${UP}
      @C2 enable
      send AA
      > C1 00 AA, C2 93, FF 23
      disable
      ! #1 IO_LNK_RST, IO_DSBL down
      < C1 20 BB
      idle 5000
    `);
  });

  it('answers RIM with SIM, and sends SNRM after the UA', () => {
    primary()(`
      ${UP}
      send AA
      > C1 00 AA, FF 23
      < C1 07
      ! #1 IO_LNK_RST, IO_LNK_RST
      idle 100
      > C1 17, FF 23
      < C1 07
      < C1 73
      idle 100
      > C1 93, FF 23
      < C1 73
      ! IO_OK
    `);
  });

  it.each([
    ['DM', 'C1 0F', ''],
    ['FRMR', 'C1 87 23 00 01', 'ST25RXFR 23 00 01'],
    ['REJ', 'C1 09', 'IO_INV_RESP 09 10 01'],
    ['RD', 'C1 43', 'IO_INV_RESP 43 10 01'],
    ['XID', 'C1 AF', 'IO_INV_RESP AF 10 01'],
    ['CFGR', 'C1 C7 00', 'IO_INV_RESP C7 10 01'],
    ['BCN', 'C1 EF', 'IO_INV_RESP EF 10 01'],
    ['an invalid N(R)', 'C1 21', 'IO_INV_RESP 21 10 08'],
  ])('resets on %s', (_, frame, status) => {
    primary()(`
      ${UP}
      > FF 23
      < ${frame}
      ! ${status}
      idle 100
      > C1 93, FF 23
    `);
  });
});

describe('TEST on a loop', () => {
  it('goes out every 60 s, and its answer is not compared', () => {
    primary()(`
      ${UP}
      idle 59900
      > ${TEST}, FF 23
      < C1 E3 00
      test 01 02
      idle 60000
      > C1 E3 01 02, FF 23
    `);
  });

  it('is repeated after T1, and N2 unanswered repeats disconnect the station', () => {
    primary({ n2: 1, t1Ms: 500 })(`
      ${UP}
      idle 59900
      > ${TEST}, FF 23
      idle 500
      send AA
      > C1 00 AA, ${TEST}, FF 23
      idle 500
      >> C1 93, FF 23
      ! #1 IO_TERM_TMOUT, IO_TX_RETRY down
    `);
  });

  it('takes no data of 7 bytes, and none off a loop', () => {
    const linkOf = (changes) =>
      createLink({ stations: [stationSettings('primary', 1, changes)], idlePauseMs: 0, rateBps: 9600 });
    expect(linkOf(LOOP).setTestData(1, new Uint8Array(6))).toBe('IO_OK');
    expect(linkOf(LOOP).setTestData(1, new Uint8Array(7))).toBe('IO_PROT_REJ');
    expect(linkOf({}).setTestData(1, new Uint8Array(1))).toBe('IO_PROT_REJ');
  });
});

describe('transfer on a loop', () => {
  it('sends a window without P, and acknowledges in the next burst, even a repeat', () => {
    primary({ window: 2 })(`
      ${UP}
      send AA
      send BB
      send CC
      > C1 00 AA, C1 02 BB, FF 23
      < C1 40 DD
      ! #1 IO_OK, #2 IO_OK, received DD
      idle 100
      > C1 24 CC, FF 23
      < C1 60 DD
      ! #3 IO_OK
      idle 100
      > C1 21, FF 23
      idle 5000
    `);
  });

  it('sends RR with P after 1 s without an acknowledgment, and resends what the final lacks', () => {
    primary()(`
      ${UP}
      send AA
      > C1 00 AA, FF 23
      idle 1000
      > C1 11, FF 23
      < C1 11
      idle 100
      > C1 00 AA, FF 23
      < C1 21
      ! #1 IO_OK
      idle 5000
    `);
  });

  it('resets after N2 unanswered repeats of that poll', () => {
    primary({ n2: 1 })(`
      ${UP}
      send AA
      > C1 00 AA, FF 23
      idle 1000
      > C1 11, FF 23
      idle 1000
      > C1 11, FF 23
      idle 1000
      >> C1 93, FF 23
      ! #1 IO_TERM_TMOUT
    `);
  });

  it('asks a busy station each second, and resends as soon as it is ready', () => {
    primary()(`
      ${UP}
      send AA
      > C1 00 AA, FF 23
      < C1 05
      idle 1000
      > C1 11, FF 23
      < C1 15
      idle 100
      > FF 23
      < C1 01
      idle 100
      > C1 00 AA, FF 23
    `);
  });

  it('repeats a change between RR and RNR until a final confirms it', () => {
    primary()(`
      ${UP}
      deactivate
      > C1 15, FF 23
      < C1 11
      idle 3000
      activate
      > C1 11, FF 23
      idle 1000
      > C1 11, FF 23
      < C1 11
      idle 3000
    `);
  });
});
