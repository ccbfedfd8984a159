// How a secondary connects and disconnects, and which frames it must not hear.
import { ALL_STATIONS_ADDRESS } from '../../../../src-shared/frame/record.ts';
import type { Case, CaseGroup } from '../case.ts';
import { DISC, I, RNR, RR, SNRME, UI, UNDEFINED, XID, addressed, damaged, misaddressed } from '../frames.ts';
import { ask, expectType, repeat, skipIf, tell } from '../steps/basic.ts';
import { obtainData } from '../steps/device-data.ts';
import { busy, connect, disconnected, transferring } from '../steps/secondary-states.ts';
import {
  askOptional,
  hangUp,
  ignored,
  refused,
  reset,
  resetToModulo8,
  silence,
  stillDisconnected,
  withModeCommand,
} from '../steps/secondary.ts';
import { deliver, optional, turn } from '../steps/transfer.ts';

export const secondaryContact: Case = {
  id: 'contact',
  title: 'Answers at its address',
  rule: 'A secondary that is ready answers SNRM, or SNRME for modulo 128, with UA within T1.',
  from: connect,
  steps: [],
};

export const disconnectedCases: CaseGroup = {
  name: 'disconnected',
  cases: [
    {
      id: 'dm-to-rr',
      title: 'Answers RR and RNR with DM',
      rule: 'A disconnected secondary answers a poll with DM.',
      from: disconnected,
      steps: [refused(RR), refused(RNR)],
    },
    {
      id: 'dm-to-i-frame',
      title: 'Answers an I-frame with DM',
      rule: 'A disconnected secondary takes no data, and answers a poll with DM.',
      from: disconnected,
      steps: [refused(I), connect, turn(RR)],
    },
    {
      id: 'disc-when-disconnected',
      title: 'Answers a second DISC',
      rule: 'A disconnected secondary answers DISC with DM or UA, and stays disconnected.',
      from: disconnected,
      steps: [ask(DISC), expectType('DM', 'UA', 'RIM'), stillDisconnected],
    },
    {
      id: 'unpolled-when-disconnected',
      title: 'Says nothing without a poll',
      rule: 'A secondary sends only when it is polled, even to say DM.',
      from: disconnected,
      steps: [tell(RR, I), silence],
    },
    {
      id: 'undefined-when-disconnected',
      title: 'Is not upset by an undefined command',
      rule: 'An undefined command does not connect a disconnected secondary, nor keep it from being connected.',
      from: disconnected,
      steps: [ask(UNDEFINED), refused(RR, 'FRMR'), connect, deliver(1)],
    },
  ],
};

export const secondaryModeCases: CaseGroup = {
  name: 'mode',
  cases: [
    {
      id: 'connect',
      title: 'Connects with both counts at 0',
      rule: 'After UA to SNRM or SNRME the secondary is connected, and both its counts are 0.',
      from: disconnected,
      steps: [connect, turn(RR), deliver(1)],
    },
    {
      id: 'repeated-snrm',
      title: 'Answers a repeated SNRM',
      rule: 'UA can be lost, so each SNRM or SNRME gets a UA of its own.',
      from: transferring,
      steps: [repeat(2, reset), deliver(1)],
    },
    {
      id: 'reset-receive-count',
      title: 'Clears its receive count at a reset',
      rule: 'SNRM or SNRME on a connected link sets V(R) to 0.',
      from: transferring,
      steps: [deliver(3), reset, turn(RR), deliver(1)],
    },
    {
      id: 'reset-send-count',
      title: 'Clears its send count at a reset',
      rule: 'SNRM or SNRME on a connected link sets V(S) to 0, even with frames unacknowledged.',
      from: transferring,
      steps: [obtainData, reset, obtainData],
    },
    {
      id: 'reset-when-busy',
      title: 'Takes a reset after RNR',
      rule: 'SNRM or SNRME is obeyed while either end is busy.',
      from: busy,
      steps: [reset, deliver(1)],
    },
    {
      id: 'disconnect',
      title: 'Disconnects at DISC',
      rule: 'A connected secondary answers DISC with UA, and later polls with DM.',
      from: transferring,
      steps: [deliver(1), hangUp, stillDisconnected],
    },
    {
      id: 'disconnect-when-busy',
      title: 'Disconnects after RNR',
      rule: 'DISC is obeyed while either end is busy.',
      from: busy,
      steps: [hangUp, stillDisconnected],
    },
    {
      id: 'reconnect',
      title: 'Starts from 0 after DISC and SNRM',
      rule: 'No count outlives a disconnection.',
      from: transferring,
      steps: [deliver(3), hangUp, connect, turn(RR), deliver(1)],
    },
    {
      id: 'snrme-declined',
      title: 'Declines SNRME if it lacks modulo 128',
      rule: 'A secondary that does not answer SNRME with UA stays disconnected.',
      from: disconnected,
      steps: [
        ask(SNRME),
        skipIf(({ turn }) => turn.type === 'UA', 'The device accepts SNRME, and so has modulo 128.'),
        refused(RR, 'FRMR'),
      ],
    },
    {
      id: 'back-to-modulo-8',
      title: 'Runs modulo 8 after SNRM',
      rule: 'The latest mode-setting command decides the modulus: 128 for SNRME, 8 for SNRM.',
      from: transferring,
      steps: [
        skipIf(({ counts }) => counts.modulo === 8, 'It needs a test in modulo 128.'),
        deliver(1),
        resetToModulo8,
        deliver(9),
      ],
    },
  ],
};

const ADDRESS_BITS = [0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80];

export const secondaryAddressCases: CaseGroup = {
  name: 'addressing',
  cases: [
    {
      id: 'other-address-snrm',
      title: 'Ignores SNRM to another station',
      rule: 'A secondary neither answers nor obeys a command with the address of another.',
      from: disconnected,
      steps: [withModeCommand((command) => ignored(misaddressed(command))), stillDisconnected],
    },
    {
      id: 'other-address-data',
      title: 'Ignores data and DISC to another station',
      rule: 'A secondary neither answers nor obeys a command with the address of another.',
      from: transferring,
      steps: [ignored(misaddressed(I)), turn(RR), ignored(misaddressed(DISC)), turn(RR)],
    },
    {
      id: 'address-bits',
      title: 'Compares all eight bits of the address',
      rule: 'An address that differs in any one bit is that of another station.',
      from: transferring,
      steps: [tell(...ADDRESS_BITS.map((bit) => misaddressed(I, bit))), turn(RR), turn(RR)],
    },
    {
      id: 'no-station-address',
      title: 'Ignores address 00',
      rule: 'Address 00 is that of no station.',
      from: transferring,
      steps: [
        skipIf(({ device }) => device.address === 0, 'The device has that address.'),
        ignored(addressed(RR, 0)),
        turn(RR),
      ],
    },
    {
      id: 'broadcast-ui',
      title: 'Does not answer a broadcast',
      rule: 'UI to FF without P gets no answer, and moves no count.',
      from: transferring,
      steps: [tell(addressed(UI, ALL_STATIONS_ADDRESS)), silence, optional('UI', turn(RR))],
    },
    {
      id: 'broadcast-xid',
      title: 'Answers XID to FF from its own address',
      rule: "A response carries the secondary's own address, even when the command went to all stations.",
      from: disconnected,
      steps: [askOptional(addressed(XID, ALL_STATIONS_ADDRESS))],
    },
  ],
};

export const secondaryDamageCases: CaseGroup = {
  name: 'damage',
  cases: [
    {
      id: 'bad-fcs-snrm',
      title: 'Ignores SNRM with a bad FCS',
      rule: 'A frame with a bad FCS is neither answered nor obeyed.',
      from: disconnected,
      steps: [withModeCommand((command) => ignored(damaged(command))), stillDisconnected],
    },
    {
      id: 'bad-fcs-poll',
      title: 'Ignores a poll and DISC with a bad FCS',
      rule: 'A frame is neither answered nor obeyed if either byte of its FCS is wrong.',
      from: transferring,
      steps: [ignored(damaged(RR)), ignored(damaged(DISC, 'fcs-high')), turn(RR)],
    },
    {
      id: 'bad-fcs-data',
      title: 'Does not acknowledge an I-frame with a bad FCS',
      rule: 'An I-frame with a bad FCS is discarded, and accepted when it is sent again.',
      from: transferring,
      steps: [deliver(1), turn(damaged(I), RR), turn(RR), deliver(1)],
    },
    {
      id: 'abort',
      title: 'Ignores an aborted frame',
      rule: 'An aborted frame is discarded, and does not spoil the next.',
      from: transferring,
      steps: [ignored(damaged(I, 'abort')), turn(damaged(I, 'abort'), RR), deliver(1)],
    },
    {
      id: 'short-frame',
      title: 'Ignores a frame that is too short',
      rule: 'A frame of fewer than 32 bits is discarded, and does not spoil the next.',
      from: transferring,
      steps: [ignored(damaged(RR, 'short')), turn(damaged(RR, 'short'), RR), deliver(1)],
    },
  ],
};
