import { describe, it } from 'vitest';
import { dialogues } from './dialogue.ts';

const primary = dialogues('primary');

const UP = `
  enable
  > C1 93
  < C1 73
  ! IO_OK
`;

describe('sending', () => {
  it('stops at seven outstanding, and wraps', () => {
    primary()(`
      ${UP}
      send 00
      send 01
      send 02
      send 03
      send 04
      send 05
      send 06
      send 07
      send 08
      > C1 00 00, C1 02 01, C1 04 02, C1 06 03, C1 08 04, C1 0A 05, C1 1C 06
      < C1 F1
      ! #1 IO_OK, #2 IO_OK, #3 IO_OK, #4 IO_OK, #5 IO_OK, #6 IO_OK, #7 IO_OK
      > C1 0E 07, C1 10 08
    `);
  });

  it('sends express, then high, then low', () => {
    primary()(`
      ${UP}
      send 01 low
      send 02
      send 03 express
      send 04
      > C1 00 03, C1 02 02, C1 04 04, C1 16 01
    `);
  });

  it('resends from the checkpoint', () => {
    primary()(`
      ${UP}
      send AA
      send BB
      send CC
      > C1 00 AA, C1 02 BB, C1 14 CC
      < C1 31
      ! #1 IO_OK
      > C1 02 BB, C1 14 CC
    `);
  });

  it('asks with RR after a timeout, and resends only what is lacking', () => {
    primary()(`
      ${UP}
      send AA
      send BB
      > C1 00 AA, C1 12 BB
      wait 1000
      > C1 11
      < C1 31
      ! #1 IO_OK
      > C1 12 BB
    `);
  });

  it('resets past N2 retransmissions', () => {
    primary({ n2: 1 })(`
      ${UP}
      send AA
      > C1 10 AA
      < C1 11
      > C1 10 AA
      < C1 11
      ! #1 IO_TX_RETRY, IO_TX_RETRY
      > C1 93
    `);
  });

  it('resends once for a REJ and the checkpoint behind it', () => {
    primary({ twoWaySimultaneous: true })(`
      ${UP}
      send AA
      send BB
      > C1 10 AA
      > C1 02 BB
      < C1 09
      > C1 00 AA
      > C1 02 BB
      < C1 11
      > C1 11
    `);
  });

  it('leaves frames sent after the poll out of the checkpoint', () => {
    primary({ twoWaySimultaneous: true })(`
      ${UP}
      send AA
      send BB
      > C1 10 AA
      > C1 02 BB
      < C1 31
      ! #1 IO_OK
      > C1 11
    `);
  });
});

describe('receiving', () => {
  it('drops a frame out of sequence but takes its N(R)', () => {
    primary()(`
      ${UP}
      send AA
      > C1 10 AA
      < C1 32 BB
      ! #1 IO_OK
      > C1 11
    `);
  });

  it('sends one REJ for a gap when configured', () => {
    primary({ rej: true })(`
      ${UP}
      > C1 11
      < C1 12 BB
      > C1 19
      < C1 12 BB
      > C1 11
      < C1 10 AA
      ! received AA
      > C1 31
    `);
  });

  it('answers RNR while deactivated, and still sends', () => {
    primary()(`
      ${UP}
      deactivate
      send AA
      > C1 00 AA, C1 15
      < C1 30 BB
      ! #1 IO_OK
      > C1 15
      < C1 31
      activate
      send CC
      > C1 02 CC, C1 11
    `);
  });
});

describe('a busy secondary', () => {
  it('is polled and sent nothing, at no cost in retries', () => {
    primary({ n2: 0 })(`
      ${UP}
      send AA
      > C1 10 AA
      < C1 15
      > C1 11
      < C1 15
      > C1 11
      < C1 11
      > C1 10 AA
    `);
  });

  it('fails the messages after 30 s, and reuses their numbers', () => {
    primary({ t1Ms: 31_000, window: 1 })(`
      ${UP}
      send AA
      send BB
      > C1 10 AA
      < C1 15
      > C1 11
      wait 30000
      ! #1 IO_BUSY, #2 IO_BUSY
      send CC
      < C1 11
      > C1 10 CC
    `);
  });

  it('may acknowledge a failed message late, which completes no other', () => {
    primary({ t1Ms: 31_000 })(`
      ${UP}
      send AA
      > C1 10 AA
      < C1 15
      > C1 11
      wait 30000
      ! #1 IO_BUSY
      send CC
      < C1 31
      > C1 12 CC
    `);
  });
});

describe('reject conditions', () => {
  it('resets on an invalid N(R)', () => {
    primary()(`
      ${UP}
      send AA
      > C1 10 AA
      < C1 51
      ! #1 IO_LNK_RST, IO_INV_RESP 51 12 08
      > C1 93
    `);
  });

  it('resets on an unknown control field', () => {
    primary()(`
      ${UP}
      > C1 11
      < C1 1B
      ! IO_INV_RESP 1B 10 01
      > C1 93
    `);
  });

  it('resets on information that is not allowed', () => {
    primary()(`
      ${UP}
      > C1 11
      < C1 11 00
      ! IO_INV_RESP 11 10 03
      > C1 93
    `);
  });

  it('resets on a field that is too long, once the reply has ended', () => {
    primary({ maxInfoBytes: 1 })(`
      ${UP}
      > C1 11
      < C1 00 AA BB
      ! IO_INV_RESP 00 10 04
      wait 500
      < C1 12 CC
      > C1 93
    `);
  });

  it('resets on FRMR', () => {
    primary()(`
      ${UP}
      send AA
      > C1 10 AA
      < C1 97 10 00 04
      ! #1 ST25RXFR, ST25RXFR 10 00 04
      > C1 93
    `);
  });
});

describe('late answers', () => {
  it('ignores the second UA of a repeated SNRM', () => {
    primary()(`
      enable
      send AA
      > C1 93
      wait 1000
      > C1 93
      < C1 73
      ! IO_OK
      > C1 15
      < C1 73
      wait 10
      < C1 11
      > C1 00 AA, C1 11
      < C1 31
      ! #1 IO_OK
    `);
  });

  it('resets on any later UA', () => {
    primary()(`
      ${UP}
      > C1 11
      < C1 11
      > C1 11
      < C1 73
      ! IO_INV_RESP 73 10 01
      > C1 93
    `);
  });

  it('takes no acknowledgment from before a reset', () => {
    primary({ n2: 0, window: 1 })(`
      ${UP}
      send AA
      send BB
      > C1 10 AA
      wait 1000
      ! #1 IO_TERM_TMOUT
      > C1 93
      < C1 31
      wait 10
      < C1 73
      ! IO_OK
      > C1 10 BB
    `);
  });

  it('takes no data until every SNRM that may yet be answered has been', () => {
    primary({ n2: 1 })(`
      enable
      > C1 93
      wait 1000
      > C1 93
      < C1 73
      ! IO_OK
      > C1 15
      wait 1000
      > C1 15
      wait 1000
      > C1 93
      < C1 73
      ! IO_OK
      > C1 15
      < C1 11
      > C1 15
      < C1 10 AA
      > C1 15
      < C1 73
      < C1 11
      > C1 11
    `);
  });

  it('waits out the spare final of a repeated poll', () => {
    primary({ window: 1 })(`
      ${UP}
      send AA
      send BB
      > C1 10 AA
      wait 1000
      > C1 11
      < C1 31
      ! #1 IO_OK
      > C1 12 BB
      < C1 31
      wait 10
      < C1 51
      ! #2 IO_OK
    `);
  });

  it('resends after T1 if that final was no spare', () => {
    primary({ window: 1, n2: 1 })(`
      ${UP}
      send AA
      send BB
      > C1 10 AA
      wait 1000
      > C1 11
      < C1 31
      ! #1 IO_OK
      > C1 12 BB
      < C1 31
      wait 1000
      > C1 12 BB
    `);
  });

  it('takes no final for the answer to a poll that has not left', () => {
    primary()(`
      ${UP}
      send AA
      >> C1 10 AA
      < C1 11
      sent
      wait 10
      < C1 31
      ! #1 IO_OK
    `);
  });
});
