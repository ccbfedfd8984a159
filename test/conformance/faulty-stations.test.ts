import { describe, expect, it } from 'vitest';
import { idsWith, testPlain } from './bench.ts';
import { FRAME_SIZE, N2 } from './plain-station.ts';

const KNOWN = { window: 7, frameSize: FRAME_SIZE, n2: N2 };

/** Each fault, the case meant for it, and what that case must say it saw. */
const BOTH_ROLES = [
  ['takes-aborts', 'abort', /N\(R\)/],
  ['no-fcs-check', 'bad-fcs-data', /^N\(R\) [12]$/],
  ['keeps-vr', 'reset-receive-count', /^N\(R\) 3$/, 'secondary'],
  ['keeps-vs', 'reset-send-count', /FRMR/, 'secondary'],
  ['stuck-at-7', 'receive-wrap', /N\(R\)=7/],
  ['no-sequence-check', 'sequence-gap', /^N\(R\) 2$/],
  ['window-of-8', 'send-window', /^8$/],
  ['no-retransmission', 'checkpoint', /^RR/],
  ['repeats-other-data', 'checkpoint', /other data/],
  ['ignores-nr-in-i', 'acknowledged-by-i-frame', /^I N\(S\)=0/],
  ['retransmits-for-ever', 'retransmission-limit', /5 retries, and no end/],
  ['ignores-rnr', 'rnr-holds-data', /^I /, 'secondary'],
];
const FAULTS = {
  secondary: [
    ...BOTH_ROLES,
    ['any-address', 'other-address-snrm', /^UA/],
    ['seven-address-bits', 'address-bits', /^N\(R\) 1$/],
    ['ignores-disc', 'disconnect', /^(RR|FRMR|I)/],
    ['answers-unpolled', 'waits-for-poll', /^RR/],
    ['no-final', 'idle-polls', /then nothing for 200 ms/],
    ['two-finals', 'stops-at-final', /^RR/],
    ['sometimes-late', 'response-time', /nothing for 200 ms/],
    ['ignores-undefined', 'frmr-undefined', /^RR/],
    ['allows-stray-info', 'frmr-info-in-rr', /^I /],
    ['x-without-w', 'frmr-info-in-rr', /^FRMR .. .. 02 /],
    ['no-length-check', 'frmr-too-long', /N\(R\)=4/],
    ['no-nr-check', 'frmr-nr-ahead', /^I /],
    ['swaps-y-and-z', 'frmr-nr-ahead', /^FRMR .. .. 04 .*Y/],
    ['swaps-frmr-counts', 'frmr-undefined', /V\(S\)=\d, V\(R\)=\d/],
    ['frmr-drops-p', 'frmr-undefined', /^FRMR 2B/],
    ['frmr-only-once', 'frmr-repeated', /^(RR|I)/],
    ['snrm-leaves-frmr', 'frmr-cleared-by-snrm', /^FRMR/],
    ['garbles-test', 'test-echo', /^7E 7E 7D 5E 7F 7F/],
  ],
  primary: [
    ...BOTH_ROLES.filter(([, , , only]) => !only),
    ['keeps-vr', 'reset-receive-count', /^N\(R\) 3$/],
    ['keeps-vs', 'reset-send-count', /SNRM/],
    ['ignores-rnr', 'rnr-holds-data', /^I /],
    ['any-address', 'other-address-ua', /^RR/],
    ['dm-for-ua', 'snrm-declined', /^RR/],
    ['ignores-dm', 'dm-when-connected', /more polls/],
    ['ignores-frmr', 'frmr-received', /more polls/],
    ['ignores-undefined', 'undefined-response', /more polls/],
    ['sends-frmr', 'undefined-response', /^FRMR/],
    ['allows-stray-info', 'info-in-rr', /more polls/],
    ['no-length-check', 'too-long', /N\(R\)=1/],
    ['no-nr-check', 'nr-ahead', /more polls/],
    ['no-timer', 'poll-unanswered', /nothing for 40 s/],
    ['short-t1', 't1', /a poll after 5\d ms/],
    ['no-t1-restart', 't1-restarts', /a poll after/],
    ['timeout-acknowledges', 'lost-data-and-final', /SNRM/],
    ['polls-for-ever', 'poll-limit', /5 retries, and no end/],
  ],
};

describe.each(['secondary', 'primary'])('a faulty %s', (role) => {
  it.each(FAULTS[role])('with %s fails %s', async (fault, id, seen) => {
    const report = await testPlain(role, { fault, echo: true }, KNOWN, { only: [id] });
    expect(idsWith('fail', report)).toEqual([id]);
    expect(report.cases.at(-1).failure.seen).toMatch(seen);
  });
});

describe('a fault fails only the cases about it', () => {
  it.each([
    ['secondary', 'swaps-y-and-z', ['frmr-too-long', 'frmr-nr-ahead', 'frmr-nr-behind', 'frmr-nr-in-i-frame']],
    ['secondary', 'keeps-vr', ['reset-receive-count', 'frmr-cleared-by-snrm']],
    ['secondary', 'snrm-leaves-frmr', ['frmr-cleared-by-snrm']],
    ['secondary', 'stuck-at-7', ['receive-wrap', 'receive-window']],
    ['primary', 'ignores-dm', ['dm-when-connected']],
    ['primary', 'no-nr-check', ['nr-ahead', 'nr-behind']],
  ])('%s with %s', async (role, fault, ids) => {
    const report = await testPlain(role, { fault }, KNOWN);
    expect(idsWith('fail', report)).toEqual(ids);
    expect(report.notRun).toBe(0);
  });
});
