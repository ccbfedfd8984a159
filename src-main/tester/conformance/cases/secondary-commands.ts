// A secondary's turn-taking, its optional commands, and the frames that it must reject.
import { NO_BYTES } from '../../../../src-shared/base/bytes.ts';
import type { CaseGroup } from '../case.ts';
import {
  AWKWARD_BYTES,
  DISC,
  I,
  RNR,
  RR,
  TEST,
  UA,
  UI,
  UNDEFINED,
  UP,
  XID,
  carrying,
  withNr,
  withStrayInfo,
} from '../frames.ts';
import { ask, repeat, skipIf, tell } from '../steps/basic.ts';
import { obtainData } from '../steps/device-data.ts';
import { disconnected, quietAfterData, rejecting, transferring } from '../steps/secondary-states.ts';
import {
  askOptional,
  expectEcho,
  expectFrmr,
  expectFrmrUnlessObeyed,
  expectSameFrmr,
  hangUp,
  noteXid,
  reset,
  silence,
  stillDisconnected,
  timeAnswers,
  withModeCommand,
} from '../steps/secondary.ts';
import { deliver, expectTransfer, optional, turn, withOverlongFrame } from '../steps/transfer.ts';

export const secondaryTimingCases: CaseGroup = {
  name: 'timing',
  cases: [
    {
      id: 'response-time',
      title: 'Answers every poll within T1',
      rule: "A secondary starts its answer before the primary's T1 runs out.",
      from: transferring,
      steps: [timeAnswers],
    },
    {
      id: 'waits-for-poll',
      title: 'Does not answer a frame without P',
      rule: 'A secondary sends only when it is polled.',
      from: transferring,
      steps: [tell(RR), silence, tell(I), silence, turn(RR)],
    },
    {
      id: 'stops-at-final',
      title: 'Sends nothing after its final',
      rule: 'A secondary ends its turn with one frame that has F, and then waits for the next poll.',
      from: transferring,
      steps: [turn(RR), silence, turn(I), silence],
    },
    {
      id: 'no-timer-retransmission',
      title: 'Does not repeat data on a timer',
      rule: 'Only the primary acts on a timeout. A secondary with frames unacknowledged waits to be polled.',
      from: transferring,
      steps: [obtainData, repeat(3, silence)],
    },
    {
      id: 'pause-in-polling',
      title: 'Keeps its counts through a pause in polling',
      rule: 'A secondary that stays connected through a pause goes on from the same counts.',
      from: transferring,
      steps: [
        deliver(2),
        repeat(3, silence),
        ask(RR),
        skipIf(({ turn }) => turn.type === 'DM', 'The device disconnects when it is not polled, as it may.'),
        expectTransfer,
        deliver(1),
      ],
    },
  ],
};

export const optionalCommandCases: CaseGroup = {
  name: 'optional',
  cases: [
    {
      id: 'xid-disconnected',
      title: 'Answers XID while disconnected',
      rule: 'XID is answered with XID, and sets no mode.',
      from: disconnected,
      steps: [askOptional(XID), noteXid, stillDisconnected],
    },
    {
      id: 'xid-connected',
      title: 'Answers XID while connected',
      rule: 'XID is answered with XID, and changes neither the mode nor the counts.',
      from: transferring,
      steps: [deliver(1), askOptional(XID), deliver(1)],
    },
    {
      id: 'test-disconnected',
      title: 'Answers TEST while disconnected',
      rule: 'TEST is answered with TEST and the same data, and sets no mode.',
      from: disconnected,
      steps: [askOptional(TEST), expectEcho(NO_BYTES), stillDisconnected],
    },
    {
      id: 'test-echo',
      title: 'Returns the data of TEST',
      rule: 'TEST is answered with TEST and the same data, and changes neither the mode nor the counts.',
      from: transferring,
      steps: [deliver(1), askOptional(carrying(TEST, AWKWARD_BYTES)), expectEcho(AWKWARD_BYTES), deliver(1)],
    },
    {
      id: 'ui',
      title: 'Does not count UI',
      rule: 'UI carries data outside the sequence, and is not acknowledged.',
      from: transferring,
      steps: [deliver(1), optional('UI', turn(UI, RR)), deliver(1)],
    },
    {
      id: 'up',
      title: 'Answers UP',
      rule: 'UP with P is a poll that moves no count.',
      from: quietAfterData,
      steps: [
        ask(UP),
        skipIf(({ turn }) => !turn.last, 'The device ignores UP, which is optional.'),
        optional('UP', expectTransfer),
        deliver(1),
      ],
    },
  ],
};

export const frameRejectCases: CaseGroup = {
  name: 'reject',
  cases: [
    {
      id: 'frmr-undefined',
      title: 'Rejects an undefined command (W)',
      rule: "An undefined control field gets FRMR with that field, the secondary's V(S) and V(R), and bit W.",
      from: quietAfterData,
      steps: [expectFrmr(UNDEFINED, ['w'])],
    },
    {
      id: 'frmr-response-as-command',
      title: 'Rejects UA sent as a command (W)',
      rule: 'UA is defined only as a response, so as a command it gets FRMR with bit W.',
      from: quietAfterData,
      steps: [expectFrmr(UA, ['w'])],
    },
    {
      id: 'frmr-info-in-rr',
      title: 'Rejects RR with information (W and X)',
      rule: 'Information in a frame that may not carry any gets FRMR with bits W and X.',
      from: quietAfterData,
      steps: [expectFrmr(withStrayInfo(RR), ['w', 'x'])],
    },
    {
      id: 'frmr-info-in-disc',
      title: 'Rejects DISC with information (W and X)',
      rule: 'In SDLC, DISC carries no information. A secondary that rejects one with some sets bits W and X.',
      from: quietAfterData,
      steps: [expectFrmrUnlessObeyed(DISC)],
    },
    {
      id: 'frmr-info-in-snrm',
      title: 'Rejects SNRM with information (W and X)',
      rule: 'In SDLC, SNRM and SNRME carry no information. A secondary that rejects one with some sets bits W and X.',
      from: quietAfterData,
      steps: [withModeCommand(expectFrmrUnlessObeyed)],
    },
    {
      id: 'frmr-too-long',
      title: 'Rejects an I-frame that is too long (Y)',
      rule: "An information field over the secondary's limit is not counted, and gets FRMR with bit Y.",
      from: quietAfterData,
      steps: [withOverlongFrame((frame) => expectFrmr(frame, ['y']))],
    },
    {
      id: 'frmr-nr-ahead',
      title: 'Rejects an N(R) for a frame never sent (Z)',
      rule: 'An N(R) beyond the next frame to be sent gets FRMR with bit Z.',
      from: quietAfterData,
      steps: [expectFrmr(withNr(RR, 'ahead'), ['z'])],
    },
    {
      id: 'frmr-nr-behind',
      title: 'Rejects an N(R) that goes back (Z)',
      rule: 'An N(R) that asks for a frame already acknowledged gets FRMR with bit Z.',
      from: quietAfterData,
      steps: [expectFrmr(withNr(RR, 'behind'), ['z'])],
    },
    {
      id: 'frmr-nr-in-i-frame',
      title: 'Rejects an invalid N(R) in an I-frame (Z)',
      rule: 'N(R) is checked in I-frames too, and an invalid one gets FRMR with bit Z.',
      from: quietAfterData,
      steps: [expectFrmr(withNr(I, 'ahead'), ['z'])],
    },
    {
      id: 'frmr-waits-for-poll',
      title: 'Keeps its FRMR until it is polled',
      rule: 'A frame without P is rejected all the same, and the FRMR answers the next poll.',
      from: quietAfterData,
      steps: [expectFrmr(UNDEFINED, ['w'], false)],
    },
    {
      id: 'frmr-repeated',
      title: 'Repeats FRMR at every poll',
      rule: 'In the frame reject state every poll gets the same FRMR, until the mode is set.',
      from: rejecting,
      steps: [expectSameFrmr(RR), expectSameFrmr(RNR), expectSameFrmr(RR)],
    },
    {
      id: 'frmr-takes-no-data',
      title: 'Takes no data in the frame reject state',
      rule: 'In the frame reject state I-frames are discarded, so the FRMR does not change.',
      from: rejecting,
      steps: [expectSameFrmr(I), expectSameFrmr(RR)],
    },
    {
      id: 'frmr-keeps-first',
      title: 'Keeps the first reason',
      rule: 'FRMR goes on naming the frame that caused the frame reject state, whatever follows.',
      from: rejecting,
      steps: [tell(withStrayInfo(RR)), expectSameFrmr(RR)],
    },
    {
      id: 'frmr-cleared-by-snrm',
      title: 'Leaves the frame reject state at SNRM',
      rule: 'SNRM or SNRME ends the frame reject state, and sets both counts to 0.',
      from: rejecting,
      steps: [reset, turn(RR), deliver(1)],
    },
    {
      id: 'frmr-cleared-by-disc',
      title: 'Leaves the frame reject state at DISC',
      rule: 'DISC ends the frame reject state, and disconnects.',
      from: rejecting,
      steps: [hangUp, stillDisconnected],
    },
  ],
};
