import { describe, it } from 'vitest';
import { dialogues } from './dialogue.ts';

const secondary = dialogues('secondary');

const UP = `
  enable
  < C1 93
  ! IO_OK
  > C1 73
`;

describe('modes', () => {
  it('is silent while disabled', () => {
    secondary()(`
      < C1 93
      wait 10
      ${UP}
      send AA
      disable
      ! #1 IO_DSBL, IO_DSBL down
      < C1 11
      wait 5000
    `);
  });

  it('is silent on a bad FCS, a runt and another address', () => {
    secondary()(`
      enable
      < damaged
      < C1
      < C2 93
      < FF 93
      wait 500
    `);
  });

  it('answers DM while disconnected', () => {
    secondary()(`
      enable
      < C1 11
      > C1 1F
      < C1 10 AA
      > C1 1F
      < C1 53
      > C1 1F
      < C1 13
      > C1 1F
      < C1 93 00
      > C1 1F
      < C1 DF
      > C1 1F
      < C1 01
      wait 10
    `);
  });

  it('keeps the UA for a poll if SNRM has no P', () => {
    secondary()(`
      enable
      < C1 83
      ! IO_OK
      wait 10
      < C1 11
      > C1 73
    `);
  });

  it('clears its counts on SNRM, and keeps what it has not sent', () => {
    secondary({ window: 1 })(`
      ${UP}
      send AA
      send BB
      < C1 10 01
      ! received 01
      > C1 30 AA
      < C1 93
      ! #1 IO_LNK_RST, IO_OK
      > C1 73
      < C1 11
      > C1 10 BB
    `);
  });

  it('goes down on DISC', () => {
    secondary({ window: 1 })(`
      ${UP}
      send AA
      send BB
      < C1 11
      > C1 10 AA
      < C1 53
      ! #1 IO_LNK_RST, #2 IO_DOWN, IO_LNK_DSC down
      > C1 73
      < C1 11
      > C1 1F
    `);
  });

  it('runs modulo 128 after SNRME and modulo 8 after SNRM', () => {
    secondary({ modulo: 128 })(`
      enable
      < C1 01 01
      > C1 1F
      < C1 DF
      ! IO_OK
      > C1 73
      < C1 00 01 AA
      ! received AA
      > C1 01 03
      < C1 93
      ! IO_OK
      > C1 73
      < C1 11
      > C1 11
    `);
  });
});

describe('information transfer', () => {
  it('speaks only when polled, and stops at seven', () => {
    secondary()(`
      ${UP}
      send 00
      send 01
      send 02
      send 03
      send 04
      send 05
      send 06
      send 07
      < C1 01
      wait 10
      < C1 11
      > C1 00 00, C1 02 01, C1 04 02, C1 06 03, C1 08 04, C1 0A 05, C1 1C 06
    `);
  });

  it('resends from the checkpoint, and asks for a reset past N2', () => {
    secondary({ n2: 1 })(`
      ${UP}
      send AA
      send BB
      < C1 11
      > C1 00 AA, C1 12 BB
      < C1 31
      ! #1 IO_OK
      > C1 12 BB
      < C1 31
      ! #2 IO_TX_RETRY, IO_TX_RETRY
      > C1 1F
    `);
  });

  it('delivers a repeated frame once', () => {
    secondary()(`
      ${UP}
      < C1 10 AA
      ! received AA
      > C1 31
      < C1 10 AA
      > C1 31
    `);
  });

  it('sends REJ for a gap when configured', () => {
    secondary({ rej: true })(`
      ${UP}
      < C1 00 AA
      ! received AA
      < C1 14 CC
      > C1 39
    `);
  });

  it('answers RNR while its receiver is full', () => {
    secondary()(`
      ${UP}
      < C1 00 AA
      ! received AA
      full
      < C1 12 BB
      > C1 35
      room
      < C1 11
      > C1 31
    `);
  });

  it('fails its messages when the primary is busy for 30 s', () => {
    secondary({ pollTimeoutMs: 63_000 })(`
      ${UP}
      send AA
      < C1 15
      > C1 11
      wait 30000
      ! #1 IO_BUSY
    `);
  });

  it('sends a frame at a time once the primary sends during its turn', () => {
    secondary()(`
      ${UP}
      send AA
      < C1 11
      >> C1 10 AA
      < C1 00 01
      ! received 01
      sent
      send BB
      send CC
      < C1 31
      ! #1 IO_OK
      > C1 22 BB
      < C1 22 02
      ! received 02
      > C1 54 CC
    `);
  });
});

describe('FRMR', () => {
  it('is repeated to every poll until the mode is set', () => {
    secondary()(`
      ${UP}
      send AA
      < C1 10 01
      ! received 01
      > C1 30 AA
      < C1 71
      ! ST25TXFR 71 22 08
      > C1 97 71 22 08
      < C1 32 02
      > C1 97 71 22 08
      < C1 F3
      > C1 97 71 22 08
      < C1 93
      ! #1 IO_LNK_RST, IO_OK
      > C1 73
    `);
  });

  it('waits for a poll, and yields to DISC', () => {
    secondary()(`
      ${UP}
      < C1 0B
      ! ST25TXFR 0B 00 01
      wait 10
      < C1 11
      > C1 97 0B 00 01
      < C1 53
      ! IO_LNK_DSC down
      > C1 73
    `);
  });

  it('has W for SREJ', () => {
    secondary()(`
      ${UP}
      < C1 1D
      ! ST25TXFR 1D 00 01
      > C1 97 1D 00 01
    `);
  });

  it('has W and X for information that is not allowed', () => {
    secondary()(`
      ${UP}
      < C1 11 00
      ! ST25TXFR 11 00 03
      > C1 97 11 00 03
    `);
  });

  it('has Y for one byte too many', () => {
    secondary({ maxInfoBytes: 1 })(`
      ${UP}
      < C1 00 AA
      ! received AA
      < C1 12 AA BB
      ! ST25TXFR 12 20 04
      > C1 97 12 20 04
    `);
  });

  it('has five bytes in modulo 128', () => {
    secondary({ modulo: 128 })(`
      enable
      < C1 DF
      ! IO_OK
      > C1 73
      < C1 00 00 AA
      ! received AA
      < C1 01 0B
      ! ST25TXFR 01 0B 00 02 08
      > C1 97 01 0B 00 02 08
    `);
  });
});

describe('timers', () => {
  it('reports IO_POLL if no poll follows the enable', () => {
    secondary()(`
      enable
      send AA
      wait 1000
      ! #1 IO_DOWN, IO_POLL down
      wait 5000
      < C1 93
      ! IO_OK
    `);
  });

  it('keeps its mode and its numbers through IO_POLL', () => {
    secondary()(`
      ${UP}
      send AA
      wait 900
      < C1 11
      > C1 10 AA
      wait 1000
      ! #1 IO_TERM_TMOUT, IO_POLL down
      < C1 31
      ! IO_OK
      send BB
      > C1 12 BB
      < C1 51
      ! #2 IO_OK
    `);
  });

  it('does not count its own sending against the primary', () => {
    secondary()(`
      ${UP}
      < C1 11
      >> C1 11
      wait 3000
      sent
      wait 1000
      ! IO_POLL down
    `);
  });

  it('gives up a blocked burst, and asks for a reset', () => {
    secondary(
      {},
      { rateBps: 20_000 },
    )(`
      ${UP}
      send AA
      < C1 11
      >> C1 10 AA
      wait 5007
      ! #1 IO_TX_TMOUT, IO_TX_TMOUT down
      cancelled
      < C1 11
      > C1 1F
    `);
  });
});

describe('unnumbered commands', () => {
  it('answers XID and TEST, connected or not, and at FF when alone', () => {
    secondary({ xid: '020001700001' })(`
      enable
      < FF BF
      > C1 BF 02 00 01 70 00 01
      < C1 F3 01 02
      > C1 F3 01 02
      ${UP}
      < FF F3 03
      > C1 F3 03
      < C1 11
      > C1 11
    `);
  });

  it('leaves FF unanswered when it shares the port', () => {
    secondary([{}, {}])(`
      enable
      @C2 enable
      < FF BF
      wait 10
      < C2 BF
      > C2 BF
    `);
  });

  it('takes UI and UP as polls that acknowledge nothing', () => {
    secondary()(`
      ${UP}
      send AA
      < C1 13
      > C1 10 AA
      < C1 33
      > C1 11
    `);
  });

  it('gives broadcasts to the broadcast terminal, which cannot send', () => {
    secondary([{}, { address: 0xff, broadcast: true }])(`
      ${UP}
      @FF enable
      ! @FF IO_OK
      < FF 03 AA
      ! @FF received AA
      @FF send BB
      ! @FF #1 IO_PROT_REJ
      wait 10
    `);
  });
});
