// Information transfer has the same rules at both ends, so these cases serve a secondary and a primary.
import { NO_BYTES } from '../../../../src-shared/base/bytes.ts';
import type { CaseGroup, Step } from '../case.ts';
import { AWKWARD_BYTES, I, REJ, RNR, RR, carrying, skipping, withNr } from '../frames.ts';
import { needsWindow, repeat } from '../steps/basic.ts';
import {
  expectDataHeld,
  expectDataResumed,
  expectNoRetransmission,
  expectRetransmission,
  expectRetransmissionLimit,
  noteWindow,
  obtainBurst,
  obtainData,
  obtainDataPastWrap,
} from '../steps/device-data.ts';
import {
  becomeReady,
  deliver,
  deliverBeforeRr,
  deliverFullWindow,
  deliverLongest,
  deliverPastWrap,
  expectOneRej,
  makeDeviceBusy,
  optional,
  turn,
  untilReady,
} from '../steps/transfer.ts';

interface States {
  transferring: Step;
  busy: Step;
}

export const transferCases = ({ transferring }: States): CaseGroup => ({
  name: 'transfer',
  cases: [
    {
      id: 'idle-polls',
      title: 'Keeps the link up while idle',
      rule: 'On a connected link each poll gets a final and each final another poll, and RR moves no count.',
      from: transferring,
      steps: [repeat(10, turn(RR))],
    },
    {
      id: 'acknowledge',
      title: 'Acknowledges an I-frame that ends the turn',
      rule: 'An I-frame in sequence is acknowledged by an N(R) one higher, unless the station says RNR.',
      from: transferring,
      steps: [deliver(2)],
    },
    {
      id: 'acknowledge-before-rr',
      title: 'Acknowledges an I-frame that RR follows',
      rule: 'An I-frame without P or F counts like any other.',
      from: transferring,
      steps: [deliverBeforeRr],
    },
    {
      id: 'empty-i-frame',
      title: 'Takes an I-frame with no data',
      rule: 'The information field of an I-frame may be empty.',
      from: transferring,
      steps: [deliver(1, carrying(I, NO_BYTES)), deliver(1)],
    },
    {
      id: 'transparency',
      title: 'Takes data that looks like flags',
      rule: 'The information field may hold any bytes, 7E, 7D and runs of ones among them.',
      from: transferring,
      steps: [deliver(1, carrying(I, AWKWARD_BYTES))],
    },
    {
      id: 'longest-frame',
      title: 'Takes an I-frame of its full frame size',
      rule: "An information field as long as the station's limit is accepted.",
      from: transferring,
      steps: [deliverLongest],
    },
    {
      id: 'receive-wrap',
      title: 'Wraps N(R) round to 0',
      rule: 'After the highest sequence number, 7 or 127, comes 0.',
      from: transferring,
      steps: [deliverPastWrap],
    },
    {
      id: 'send-wrap',
      title: 'Wraps N(S) round to 0',
      rule: 'A station numbers its I-frames in order, and after 7 or 127 comes 0.',
      from: transferring,
      steps: [obtainDataPastWrap],
    },
    {
      id: 'receive-window',
      title: 'Takes a full window in one turn',
      rule: 'A station accepts as many I-frames in a row as its window allows, or says RNR.',
      from: transferring,
      steps: [deliver(2), deliverFullWindow],
    },
    {
      id: 'send-window',
      title: 'Stops sending when its window is full',
      rule: 'A station never has more I-frames unacknowledged than its window, which is less than the modulus.',
      from: transferring,
      steps: [obtainBurst(1), turn(withNr(RR, 'withheld')), noteWindow],
    },
  ],
});

export const recoveryCases = ({ transferring }: States): CaseGroup => ({
  name: 'recovery',
  cases: [
    {
      id: 'sequence-gap',
      title: 'Discards an I-frame after a gap',
      rule: 'An I-frame out of sequence is not acknowledged, but its P or F counts, and the missing frame is then accepted.',
      from: transferring,
      steps: [deliver(1), untilReady, turn(skipping(1)), turn(RR), deliver(2)],
    },
    {
      id: 'duplicate',
      title: 'Discards a repeated I-frame',
      rule: 'An I-frame that arrives twice is counted once, and is no cause to reject or reset.',
      from: transferring,
      steps: [deliver(2), untilReady, turn(skipping(-1)), turn(RR), deliver(1)],
    },
    {
      id: 'gap-in-burst',
      title: 'Acknowledges only up to a gap in a turn',
      rule: 'When a frame in the middle of a turn is lost, N(R) names that frame, and sending goes on from there.',
      from: transferring,
      steps: [needsWindow(3), untilReady, turn(I, skipping(1)), turn(RR), turn(RR), deliver(3)],
    },
    {
      id: 'sends-rej',
      title: 'Sends one REJ for a gap',
      rule: 'A station that uses REJ sends one for each gap, and its N(R) names the missing frame.',
      from: transferring,
      steps: [needsWindow(3), deliver(1), untilReady, turn(skipping(1), skipping(2)), expectOneRej, deliver(3)],
    },
    {
      id: 'checkpoint',
      title: 'Sends again what a checkpoint shows lost',
      rule: 'I-frames that the next P or F does not acknowledge are sent again, with the same numbers and data.',
      from: transferring,
      steps: [obtainData, expectRetransmission(withNr(RR, 'withheld'))],
    },
    {
      id: 'checkpoint-partial',
      title: 'Sends again from the first frame lost',
      rule: 'When a checkpoint acknowledges part of a turn, the rest is sent again in order.',
      from: transferring,
      steps: [obtainBurst(2), expectRetransmission(withNr(RR, 'partial'))],
    },
    {
      id: 'acknowledged-by-rr',
      title: 'Does not repeat what RR acknowledged',
      rule: 'N(R) in an S-frame acknowledges every I-frame before it.',
      from: transferring,
      steps: [obtainData, expectNoRetransmission(RR)],
    },
    {
      id: 'acknowledged-by-i-frame',
      title: 'Does not repeat what an I-frame acknowledged',
      rule: 'N(R) in an I-frame acknowledges as it does in an S-frame.',
      from: transferring,
      steps: [obtainData, expectNoRetransmission(I)],
    },
    {
      id: 'obeys-rej',
      title: 'Sends again after REJ',
      rule: 'REJ asks for every I-frame from its N(R) on.',
      from: transferring,
      steps: [obtainData, optional('REJ', expectRetransmission(withNr(REJ, 'withheld')))],
    },
    {
      id: 'retransmission-limit',
      title: 'Gives up after N2 retransmissions',
      rule: 'After N2 retransmissions of one frame, a primary resets the link and a secondary asks for that.',
      from: transferring,
      steps: [obtainData, expectRetransmissionLimit],
    },
  ],
});

export const busyCases = ({ transferring, busy }: States): CaseGroup => ({
  name: 'busy',
  cases: [
    {
      id: 'rnr-keeps-link',
      title: 'Keeps the link up through RNR',
      rule: 'RNR is no error: polls and finals go on until RR ends it.',
      from: busy,
      steps: [repeat(4, turn()), becomeReady, turn(RR), deliver(1)],
    },
    {
      id: 'rnr-holds-data',
      title: 'Holds its data during RNR, and sends it after RR',
      rule: 'A station that has been told RNR sends no I-frames until the other is ready again.',
      from: busy,
      steps: [expectDataHeld, becomeReady, expectDataResumed],
    },
    {
      id: 'rnr-one-way',
      title: 'Takes data from a station that is busy',
      rule: 'RNR stops I-frames in one direction only.',
      from: busy,
      steps: [deliver(1)],
    },
    {
      id: 'rnr-refused-frames',
      title: 'Sends again what RNR refused',
      rule: 'I-frames that RNR leaves unacknowledged are sent again once the station is ready.',
      from: transferring,
      steps: [obtainData, turn(withNr(RNR, 'withheld')), expectRetransmission(withNr(RR, 'withheld'))],
    },
    {
      id: 'device-busy',
      title: 'Recovers from being busy itself',
      rule: 'A station that says RNR goes on taking its turns, and when it is ready accepts the frames that it refused.',
      from: busy,
      steps: [makeDeviceBusy, turn(), becomeReady, deliver(2)],
    },
  ],
});
