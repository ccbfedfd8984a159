import { describe, it } from 'vitest';
import { dialogues } from './dialogue.ts';

const primary = dialogues('primary');

const UP = `
  enable
  > C1 93
  < C1 73
  ! IO_OK
`;
const BOTH_UP = `
  enable
  @C2 enable
  > C1 93
  < C1 73
  ! IO_OK
  > C2 93
  < C2 73
  ! @C2 IO_OK
`;

describe('T1', () => {
  it('starts when the poll has left', () => {
    primary()(`
      ${UP}
      >> C1 11
      wait 3000
      sent
      wait 1000
      > C1 11
    `);
  });

  it('restarts on a frame without F, damaged or not', () => {
    primary()(`
      ${UP}
      > C1 11
      wait 900
      < C1 00 AA
      ! received AA
      wait 900
      < damaged
      wait 1000
      > C1 31
    `);
  });

  it('waits for a frame that is half received', () => {
    primary({ t1Ms: 100 })(`
      ${UP}
      > C1 11
      wait 90
      < part
      wait 800
      < C1 10 AA
      ! received AA
      > C1 31
    `);
  });

  it('waits for an endless frame no longer than the longest takes', () => {
    primary(
      { t1Ms: 100, maxInfoBytes: 993 },
      { rateBps: 20_000 },
    )(`
      ${UP}
      > C1 11
      wait 90
      < part
      wait 500
      < part
      wait 500
      > C1 11
    `);
  });

  it('is not held for ever by damaged frames', () => {
    primary()(`
      ${UP}
      > C1 11
      ${'wait 500\n< damaged\n'.repeat(17)}
      wait 500
      > C1 11
    `);
  });
});

describe('the poll cycle', () => {
  it('pauses after a cycle without data, until a message comes', () => {
    primary([{}, {}], { idlePauseMs: 50 })(`
      ${BOTH_UP}
      wait 50
      > C1 11
      < C1 11
      > C2 11
      < C2 11
      wait 10
      @C2 send AA
      > C1 11
      < C1 11
      > C2 10 AA
      < C2 31
      ! @C2 #1 IO_OK
      > C1 11
    `);
  });

  it('moves on after a timeout, and keeps data that comes late', () => {
    primary([{}, {}])(`
      ${BOTH_UP}
      > C1 11
      wait 1000
      > C2 11
      < C1 10 AA
      ! received AA
      wait 10
      < C2 11
      > C1 31
    `);
  });

  it('sends to the others only while a poll is outstanding', () => {
    primary([{}, {}])(`
      ${BOTH_UP}
      > C1 11
      send AA
      @C2 send BB
      > C2 00 BB
      wait 10
      < C1 11
      > C2 11
    `);
  });

  it('sends to nobody meanwhile with HDX', () => {
    primary([{ halfDuplex: true }, {}])(`
      ${BOTH_UP}
      > C1 11
      @C2 send BB
      wait 10
      < C1 11
      > C2 10 BB
    `);
  });

  it('acknowledges within the turn with TWS', () => {
    primary({ twoWaySimultaneous: true })(`
      ${UP}
      > C1 11
      < C1 00 AA
      ! received AA
      > C1 21
    `);
  });

  it('sends RR ahead of its I-frames with TWS while the secondary does', () => {
    primary({ twoWaySimultaneous: true })(`
      ${UP}
      > C1 11
      < C1 01
      < C1 00 AA
      ! received AA
      send 01
      > C1 20 01
      < C1 01
      < C1 02 BB
      ! received BB
      send 02
      > C1 41
      > C1 42 02
      < C1 04 CC
      ! received CC
      send 03
      > C1 64 03
    `);
  });

  it('broadcasts a window of messages a cycle', () => {
    primary([{}, { address: 0xff, broadcast: true, window: 2 }])(`
      ${UP}
      @FF enable
      ! @FF IO_OK
      @FF send 01
      @FF send 02
      @FF send 03
      > FF 03 01, FF 03 02
      ! @FF #1 IO_OK, @FF #2 IO_OK
      > C1 11
      < C1 11
      > FF 03 03
      ! @FF #3 IO_OK
    `);
  });
});
