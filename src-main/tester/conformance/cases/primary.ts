// How a primary sets the mode, times its polls, and deals with bad responses.
import type { Case, CaseGroup } from '../case.ts';
import { DM, I, RNR, RR, UA, UI, UNDEFINED, damaged, misaddressed, withNr, withStrayInfo } from '../frames.ts';
import { ask, expectType, needsWindow, skipIf } from '../steps/basic.ts';
import { expectRetransmission, obtainData } from '../steps/device-data.ts';
import { accept, awaitFirstPoll, busy, disconnected, transferring } from '../steps/primary-states.ts';
import {
  expectNotTaken,
  expectPatienceWithSlowFrames,
  expectPollLimit,
  expectRepoll,
  expectReset,
  expectStillDisconnected,
  expectWaitOfT1,
  rejectPoll,
  requestDisconnect,
  stayMute,
} from '../steps/primary.ts';
import { deliver, expectTransfer, optional, turn, withOverlongFrame } from '../steps/transfer.ts';

export const primaryContact: Case = {
  id: 'contact',
  title: 'Polls the address',
  rule: 'A primary polls each of its stations.',
  from: awaitFirstPoll,
  steps: [],
};

export const primaryModeCases: CaseGroup = {
  name: 'mode',
  cases: [
    {
      id: 'connect',
      title: 'Connects with both counts at 0',
      rule: 'A primary sends SNRM or SNRME with P, and after UA polls with both counts at 0.',
      from: disconnected,
      steps: [accept, expectTransfer, deliver(1)],
    },
    {
      id: 'snrme',
      title: 'Asks for modulo 128 with SNRME',
      rule: 'SNRME sets modulo 128, and SNRM modulo 8.',
      from: disconnected,
      steps: [skipIf(({ device }) => device.modulo !== 128, 'It needs a test in modulo 128.'), expectType('SNRME')],
    },
    {
      id: 'snrm-unanswered',
      title: 'Tries again when SNRM gets no answer',
      rule: 'Without UA the link is not up. The primary tries again, and sends no I- or S-frames.',
      from: disconnected,
      steps: [stayMute, expectStillDisconnected],
    },
    {
      id: 'snrm-declined',
      title: 'Does not take DM for UA',
      rule: 'DM declines the mode. The primary tries again later, and sends no I- or S-frames.',
      from: disconnected,
      steps: [ask(DM), expectStillDisconnected],
    },
    {
      id: 'dm-when-connected',
      title: 'Sets the mode again after DM',
      rule: 'DM on a connected link says that the secondary has lost the mode, so the primary sets it again.',
      from: transferring,
      steps: [expectReset(DM)],
    },
    {
      id: 'reset-receive-count',
      title: 'Clears its receive count at a reset',
      rule: 'Setting the mode sets V(R) to 0.',
      from: transferring,
      steps: [deliver(3), transferring, deliver(1)],
    },
    {
      id: 'reset-send-count',
      title: 'Clears its send count at a reset',
      rule: 'Setting the mode sets V(S) to 0, even with frames unacknowledged.',
      from: transferring,
      steps: [obtainData, transferring, obtainData],
    },
  ],
};

export const primaryAddressCases: CaseGroup = {
  name: 'addressing',
  cases: [
    {
      id: 'other-address-ua',
      title: 'Ignores UA from another station',
      rule: 'Only the station that was addressed can accept the mode.',
      from: disconnected,
      steps: [ask(misaddressed(UA)), expectStillDisconnected],
    },
    {
      id: 'other-address-data',
      title: 'Does not count data from another station',
      rule: "An I-frame with another address does not move this station's counts.",
      from: transferring,
      steps: [
        ask(misaddressed(I), RR),
        skipIf(({ turn }) => turn.last?.control.format === 'U', 'It reset the link at the stray frame, as it may.'),
        expectTransfer,
        turn(RR),
      ],
    },
  ],
};

export const primaryDamageCases: CaseGroup = {
  name: 'damage',
  cases: [
    {
      id: 'bad-fcs-ua',
      title: 'Ignores UA with a bad FCS',
      rule: 'A frame with a bad FCS is not acted on.',
      from: disconnected,
      steps: [ask(damaged(UA)), expectStillDisconnected],
    },
    {
      id: 'bad-fcs-data',
      title: 'Does not acknowledge an I-frame with a bad FCS',
      rule: 'An I-frame is discarded if either byte of its FCS is wrong, and accepted when it is sent again.',
      from: transferring,
      steps: [turn(damaged(I), RR), turn(damaged(I, 'fcs-high'), RR), deliver(1)],
    },
    {
      id: 'bad-fcs-final',
      title: 'Polls again after a damaged final',
      rule: 'A final with a bad FCS is as good as none, so the primary polls again.',
      from: transferring,
      steps: [ask(damaged(I)), expectRepoll, deliver(1)],
    },
    {
      id: 'abort',
      title: 'Ignores an aborted frame',
      rule: 'An aborted frame is discarded, and does not spoil the next.',
      from: transferring,
      steps: [turn(damaged(I, 'abort'), RR), deliver(1)],
    },
    {
      id: 'short-frame',
      title: 'Ignores a frame that is too short',
      rule: 'A frame of fewer than 32 bits is discarded, and does not spoil the next.',
      from: transferring,
      steps: [turn(damaged(RR, 'short'), RR), deliver(1)],
    },
  ],
};

export const primaryRejectCases: CaseGroup = {
  name: 'reject',
  cases: [
    {
      id: 'frmr-received',
      title: 'Resets the link after FRMR',
      rule: 'Only setting the mode or disconnecting ends the frame reject state, so the primary does one of them.',
      from: transferring,
      steps: [rejectPoll('z'), transferring, deliver(1)],
    },
    {
      id: 'frmr-when-busy',
      title: 'Resets the link after RNR and FRMR',
      rule: 'FRMR calls for a reset while the secondary is busy, too.',
      from: busy,
      steps: [rejectPoll('w'), transferring, deliver(1)],
    },
    {
      id: 'undefined-response',
      title: 'Resets the link at an undefined response',
      rule: 'A primary sends no FRMR. At an undefined control field it resets the link.',
      from: transferring,
      steps: [expectReset(UNDEFINED)],
    },
    {
      id: 'info-in-rr',
      title: 'Resets the link at RR with information',
      rule: 'A primary sends no FRMR. At information in a frame that may not carry any, it resets the link.',
      from: transferring,
      steps: [expectReset(withStrayInfo(RR))],
    },
    {
      id: 'too-long',
      title: 'Does not take an I-frame that is too long',
      rule: "An information field over the primary's limit is not acknowledged.",
      from: transferring,
      steps: [withOverlongFrame(expectNotTaken)],
    },
    {
      id: 'nr-ahead',
      title: 'Resets the link at an N(R) for a frame never sent',
      rule: 'A primary sends no FRMR. At an N(R) beyond the next frame to be sent, it resets the link.',
      from: busy,
      steps: [expectReset(withNr(RNR, 'ahead'))],
    },
    {
      id: 'nr-behind',
      title: 'Resets the link at an N(R) that goes back',
      rule: 'A primary sends no FRMR. At an N(R) that asks for a frame already acknowledged, it resets the link.',
      from: busy,
      steps: [expectReset(withNr(RNR, 'behind'))],
    },
  ],
};

export const primaryTimingCases: CaseGroup = {
  name: 'timing',
  cases: [
    {
      id: 'poll-unanswered',
      title: 'Polls again when no final comes',
      rule: 'When T1 runs out the primary polls again, and goes on from the same counts.',
      from: transferring,
      steps: [deliver(1), stayMute, expectRepoll, deliver(1)],
    },
    {
      id: 't1',
      title: 'Waits T1 for a final',
      rule: "After a poll the turn is the secondary's, until its final comes or T1 runs out.",
      from: transferring,
      steps: [expectWaitOfT1],
    },
    {
      id: 't1-restarts',
      title: 'Restarts T1 at each frame of a long answer',
      rule: 'T1 starts again at each I-frame without F, so a primary does not poll into an answer.',
      from: busy,
      steps: [needsWindow(3), expectPatienceWithSlowFrames],
    },
    {
      id: 'lost-data-and-final',
      title: 'Recovers its data after a timeout',
      rule: 'A timeout acknowledges nothing. What the next final shows lost is sent again.',
      from: transferring,
      steps: [obtainData, stayMute, expectRepoll, expectRetransmission(withNr(RR, 'withheld'))],
    },
    {
      id: 'poll-limit',
      title: 'Gives up after N2 unanswered polls',
      rule: 'After N2 retries of a poll the primary resets the link, or takes the station for down.',
      from: transferring,
      steps: [expectPollLimit],
    },
  ],
};

/** Last, because a primary may stay away for long after DISC. */
export const optionalResponseCases: CaseGroup = {
  name: 'optional',
  cases: [
    {
      id: 'ui',
      title: 'Does not count UI',
      rule: 'UI carries data outside the sequence, and is not acknowledged.',
      from: transferring,
      steps: [deliver(1), optional('UI', turn(UI, RR)), deliver(1)],
    },
    {
      id: 'request-disconnect',
      title: 'Disconnects when asked with RD',
      rule: 'A primary that honours RD sends DISC, and after UA no I- or S-frames until it has set the mode again.',
      from: transferring,
      steps: [requestDisconnect],
    },
  ],
};
