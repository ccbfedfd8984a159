// What findings about sequence numbers say. `end` is always the one that sends the I-frames.
import { counted } from '../../../src-shared/base/text.ts';
import { type End, peerOf } from '../tracker/step.ts';
import type { Explain, Trouble } from './finding-log.ts';
import { Who, often, who } from './words.ts';

const NOISE = 'If this happens often, look for noise or clock slips on the line.';
/** One end's frames, dealt out to both, nearly always give an invalid N(R). */
const ONE_END = ' If the capture hears one end only, this is no fault: say which (--dir, "Sent by", or dir= in LINE).';

type Telling = (frame: number, receiver: string) => string;

const RESEND_CAUSES = {
  damaged: (frame) => `frame ${frame} was damaged. ${NOISE}`,
  dropped: (frame) => `zscope dropped frame ${frame} on purpose.`,
  duplicate: () => 'zscope duplicated it on purpose.',
  changed: () => 'its sender gave the number to different data, which its receiver may lose. Look at that software.',
  acknowledged: (frame) =>
    `the acknowledgment in frame ${frame} did not reach it, or came too late. Check T1 and the line in that direction.`,
  REJ: (frame, receiver) => `${receiver} asked for it with REJ in frame ${frame}. ${NOISE}`,
  SREJ: (frame, receiver) => `${receiver} asked for it with SREJ in frame ${frame}. ${NOISE}`,
  RNR: (frame, receiver) =>
    `${receiver} was busy (RNR in frame ${frame}) and did not take it. Check what reads the data there.`,
  checkpoint: (frame, receiver) => `at the checkpoint in frame ${frame}, ${receiver} had not acknowledged it. ${NOISE}`,
  'damaged answer': (frame) => `the answer in frame ${frame} was damaged. ${NOISE}`,
  timeout: (_, receiver) => `no acknowledgment came from ${receiver} before the timeout. Check T1 and the line.`,
} satisfies Record<string, Telling>;

export type ResendCause = keyof typeof RESEND_CAUSES;

const receiverOf = (end: End, trouble: Trouble): string => who(peerOf(end), trouble);

export function retransmission(end: End, ns: number, original: number, cause: ResendCause, frame: number): Explain {
  return (t) => {
    const what = t.count === 1 ? `N(S)=${ns} again` : `${counted(t.count, 'I-frame')} again, from N(S)=${ns}`;
    const why: Telling = RESEND_CAUSES[cause];
    return `${Who(end, t)} sent ${what}, first sent in frame ${original}, because ${why(frame, receiverOf(end, t))}`;
  };
}

export function stuckFrame(end: End, ns: number, infoBytes: number, wasAcknowledged: boolean): Explain {
  return (t) => {
    const start = `${Who(end, t)} sent N(S)=${ns} (${counted(infoBytes, 'byte')}) ${counted(t.count, 'time')}`;
    if (wasAcknowledged)
      return `${start}, although ${receiverOf(end, t)} had acknowledged it. Look at the sender's software.`;
    return (
      `${start} while ${receiverOf(end, t)} kept answering without taking it. Short frames pass and this one does ` +
      'not: check the largest frame that the receiver takes, and the clocks, which long frames or certain data upset.'
    );
  };
}

export function outOfSequence(end: End, ns: number, due: number): Explain {
  return (t) =>
    `${Who(end, t)} sent N(S)=${ns} where ${due} was due${often(t)}. What lies between was lost before the point of ` +
    'capture, or never sent. Look for a retransmission next, and for noise on that side.';
}

export function invalidNr(end: End, nr: number, lowest: number, highest: number, isInferred: boolean): Explain {
  return (t) =>
    `${Who(peerOf(end), t)} sent N(R)=${nr}, which acknowledges what ${who(end, t)} never sent; ` +
    `${lowest === highest ? `only ${lowest}` : `${lowest} to ${highest}`} would fit${often(t)}. Check that both ` +
    `use the same modulus, that neither restarted, and how ${receiverOf(end, t)} counts frames.` +
    (isInferred ? ONE_END : '');
}

export function windowExceeded(end: End, outstanding: number, limit: number, source: string): Explain {
  return (t) =>
    `${Who(end, t)} had ${outstanding} I-frames unacknowledged, where ${source} allows ${limit}${often(t)}. ` +
    `Set its window (MAXOUT) to ${limit} or less.`;
}
