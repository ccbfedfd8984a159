import { describe, it } from 'vitest';
import { dialogues } from './dialogue.ts';

const primary = dialogues('primary');

const UP = `
  enable
  > C1 93
  < C1 73
  ! IO_OK
`;

describe('coming up and going down', () => {
  it('is silent and refuses messages until it is enabled', () => {
    primary()(`
      send AA
      ! #1 IO_DSBL
      wait 60000
    `);
  });

  it('holds a message through a lost UA, and makes sure with RNR that it was not just late', () => {
    primary()(`
      enable
      send AA
      > C1 93
      wait 1000
      > C1 93
      < C1 73
      ! IO_OK
      > C1 15
      < C1 11
      > C1 00 AA, C1 11
      < C1 31
      ! #1 IO_OK
    `);
  });

  it('goes down after N2 repeats, tries every 33 s, and comes back', () => {
    primary({ n2: 1 })(`
      enable
      send AA
      > C1 93
      wait 1000
      > C1 93
      wait 1000
      ! #1 IO_DOWN, IO_TX_RETRY down
      send BB
      ! #2 IO_DOWN
      wait 33000
      > C1 93
      wait 33000
      > C1 93
      < C1 73
      ! IO_OK
      > C1 15
    `);
  });

  it('puts a down station back in the cycle on any answer, or on enable', () => {
    primary({ n2: 0 })(`
      enable
      > C1 93
      wait 1000
      ! IO_TX_RETRY down
      wait 10
      enable
      > C1 93
      < C1 1F
      > C1 93
    `);
  });

  it('polls a down station in every cycle with NSP', () => {
    primary({ n2: 0, noSlowPoll: true })(`
      enable
      > C1 93
      wait 1000
      ! IO_TX_RETRY down
      > C1 93
      wait 1000
      > C1 93
    `);
  });

  it('declares down a station that refuses SNRM', () => {
    primary(
      { n2: 1 },
      { idlePauseMs: 50 },
    )(`
      enable
      > C1 93
      < C1 1F
      wait 50
      > C1 93
      < C1 1F
      ! IO_TX_RETRY down
      wait 50
      > C1 93
    `);
  });

  it('takes neither its own echo nor another address for an answer', () => {
    primary()(`
      enable
      > C1 93
      < C1 93
      < C2 73
      wait 1000
      > C1 93
    `);
  });

  it('resets after N2 unanswered polls', () => {
    primary({ n2: 1, window: 1 })(`
      ${UP}
      send AA
      send BB
      > C1 10 AA
      wait 1000
      > C1 11
      wait 1000
      ! #1 IO_TERM_TMOUT
      > C1 93
      < C1 73
      ! IO_OK
      > C1 10 BB
    `);
  });

  it('resets when the secondary has restarted', () => {
    primary()(`
      ${UP}
      send AA
      > C1 10 AA
      < C1 1F
      ! #1 IO_LNK_RST
      > C1 93
    `);
  });

  it('repeats an empty UI before SNRM with RPC', () => {
    primary({ remotePowerControl: true })(`
      enable
      > C1 13
      wait 1000
      > C1 13
      < C1 1F
      > C1 93
      < C1 73
      ! IO_OK
    `);
  });

  it('runs modulo 128 after SNRME', () => {
    primary({ modulo: 128, window: 127 })(`
      enable
      > C1 DF
      < C1 73
      ! IO_OK
      send AA
      send BB
      > C1 00 00 AA, C1 02 01 BB
      < C1 00 05 CC
      ! #1 IO_OK, #2 IO_OK, received CC
      > C1 01 03
    `);
  });
});

describe('disconnecting', () => {
  it('lets the poll finish, acknowledges, and sends DISC', () => {
    primary({ window: 1 })(`
      ${UP}
      send AA
      send BB
      > C1 10 AA
      disable
      ! #2 IO_DSBL
      wait 10
      < C1 30 CC
      ! #1 IO_OK, received CC
      > C1 21, C1 53
      ! IO_LNK_DSC down
      < C1 73
      ! IO_DSBL down
      wait 60000
    `);
  });

  it('gives up DISC after N2 repeats', () => {
    primary({ n2: 1 })(`
      ${UP}
      disable
      > C1 53
      ! IO_LNK_DSC down
      wait 1000
      > C1 53
      wait 1000
      ! IO_DSBL down
    `);
  });

  it('sends one DISC to a station that was never up', () => {
    primary()(`
      enable
      > C1 93
      disable
      wait 1000
      > C1 53
      ! IO_LNK_DSC down
      wait 1000
      ! IO_DSBL down
    `);
  });

  it('finishes a disable before the enable that follows it', () => {
    primary()(`
      ${UP}
      disable
      enable
      send AA
      > C1 53
      ! IO_LNK_DSC down
      < C1 73
      ! IO_DSBL down
      > C1 93
      < C1 73
      ! IO_OK
      > C1 10 AA
    `);
  });

  it('honours RD, and asks again at the slow poll', () => {
    primary()(`
      ${UP}
      > C1 11
      < C1 53
      ! IO_LNK_DSC down
      > C1 53
      < C1 73
      wait 33000
      > C1 93
    `);
  });
});

describe('a line that cannot send', () => {
  it('gives up a blocked burst 5 s past its time, and carries on', () => {
    primary(
      { window: 1 },
      { rateBps: 20_000 },
    )(`
      ${UP}
      send AA
      send BB
      >> C1 10 AA
      wait 5007
      ! #1 IO_TX_TMOUT, #2 IO_TX_TMOUT, IO_TX_TMOUT down
      cancelled
      > C1 93
      < C1 73
      ! IO_OK
    `);
  });

  it('recovers by checkpoint from a short loss of the line', () => {
    primary()(`
      ${UP}
      send AA
      >> C1 10 AA
      line down
      wait 4000
      line up
      > C1 11
      < C1 11
      > C1 10 AA
    `);
  });

  it('reports a loss of the line that lasts 5 s', () => {
    primary()(`
      ${UP}
      line down
      send AA
      wait 5000
      ! #1 IO_TX_TMOUT, IO_TX_TMOUT down
      wait 60000
      line up
      > C1 93
    `);
  });

  it('waits for a line that has never been there', () => {
    primary()(`
      line down
      enable
      send AA
      wait 60000
      disable
      ! #1 IO_DSBL, IO_DSBL down
    `);
  });
});
