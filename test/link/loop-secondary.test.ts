import { describe, it } from 'vitest';
import { dialogues } from './dialogue.ts';

const secondary = (changes = {}) =>
  dialogues('secondary')([changes].flat().map((each) => ({ loop: true, pollTimeoutMs: 60_000, ...each })));

const UP = `
  enable
  < C1 93
  ! IO_OK
  < FF 23
  > C1 73
`;

describe('a secondary on a loop', () => {
  it('speaks only after UP, and only with something to say', () => {
    secondary()(`
      ${UP}
      < FF 23
      wait 100
      send AA
      < C1 00 BB
      ! received BB
      wait 100
      < FF 23
      > C1 20 AA
      < C1 21
      ! #1 IO_OK
      < FF 23
      wait 100
    `);
  });

  it('sets F only in answer to P, and must answer UP with P', () => {
    secondary()(`
      ${UP}
      < C1 E3 55
      < C1 11
      < FF 23
      > C1 E3 55, C1 11
      < FF 33
      > C1 11
    `);
  });

  it('resends what the next poll finds unacknowledged, and past N2 asks for a reset', () => {
    secondary({ n2: 1 })(`
      ${UP}
      send AA
      < FF 23
      > C1 00 AA
      < FF 23
      > C1 00 AA
      < FF 23
      >> C1 0F
      ! #1 IO_TX_RETRY, IO_TX_RETRY
    `);
  });

  it('says DM every 10 s while it is disconnected', () => {
    secondary()(`
      enable
      < FF 23
      > C1 0F
      wait 9999
      < FF 23
      wait 1
      < FF 23
      > C1 0F
    `);
  });

  it('volunteers RNR and RR', () => {
    secondary()(`
      ${UP}
      full
      < FF 23
      > C1 05
      < FF 23
      wait 100
      room
      < FF 23
      > C1 01
    `);
  });

  it.each(['AF', '09', 'C7'])('rejects control field %s at every poll', (control) => {
    secondary()(`
      ${UP}
      < C1 ${control}
      ! ST25TXFR ${control} 00 01
      < FF 23
      > C1 87 ${control} 00 01
      < FF 23
      > C1 87 ${control} 00 01
    `);
  });

  it('counts UP as a poll', () => {
    secondary({ pollTimeoutMs: 1000 })(`
      ${UP}
      wait 900
      < FF 23
      wait 1000
      ! IO_POLL down
      < FF 33
      >> C1 11
      ! IO_OK
    `);
  });

  it('is not blocked while the stations before it are sending', () => {
    secondary()(`
      ${UP}
      < FF 33
      >> C1 11
      wait 5000
      < part
      wait 5000
      < C7 00 AA
      wait 5012.5
      ! IO_TX_TMOUT down
      cancelled
    `);
  });

  it('answers for all its stations in one burst, or for the one that UP names', () => {
    secondary([{}, {}])(`
      enable
      @C2 enable
      < C2 23
      > C2 0F
      < C1 E3
      < C2 E3
      < FF 23
      > C1 E3, C1 0F, C2 E3
    `);
  });
});
