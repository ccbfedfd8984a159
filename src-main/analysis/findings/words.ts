// What findings about turns, modes and the capture itself say. Each tells what happened, then what to look at.
import { hexByte } from '../../../src-shared/base/hex.ts';
import { counted, formatDuration } from '../../../src-shared/base/text.ts';
import { TYPE_TITLES, describeControl } from '../../../src-shared/decode/protocols/sdlc.ts';
import type { NegativeResponse } from '../../../src-shared/decode/protocols/sna.ts';
import { type Control, type FrameType, UNNUMBERED } from '../../../src-shared/frame/control.ts';
import { type FrameReject, type FrmrReason, describeFrmr } from '../../../src-shared/frame/frmr.ts';
import { type End, PRIMARY, peerOf } from '../tracker/step.ts';
import type { Explain, Trouble } from './finding-log.ts';

/** `the primary` or `station C1`. */
export function who(end: End, { address = 0 }: Trouble): string {
  return end === PRIMARY ? 'the primary' : `station ${hexByte(address)}`;
}

export function Who(end: End, trouble: Trouble): string {
  return who(end, trouble).replace(/^./, (letter) => letter.toUpperCase());
}

const Station = ({ address = 0 }: Trouble): string => `Station ${hexByte(address)}`;

/** Nothing for one frame; otherwise ` (5 times in 3 s)`. */
export function often({ count, durationMs }: Trouble): string {
  if (count === 1) return '';
  return ` (${counted(count, 'time')}${durationMs > 0 ? ` in ${formatDuration(durationMs)}` : ''})`;
}

export function folded(example: Trouble): Explain {
  return () =>
    `Too many findings to list, so the older ones are counted together. The first: ${example.explain(example)}`;
}

export interface Silence {
  /** What was sent, such as `SNRM`. */
  poll: string;
  /** The station has answered before. */
  wasHeard: boolean;
  /** Some station on the port has, by the time that the message is read. */
  isAnyHeard: () => boolean;
  isPartial: boolean;
  /** The poll or the answer that zscope dropped, or 0. */
  dropped: number;
}

export function noResponse({ poll, wasHeard, isAnyHeard, isPartial, dropped }: Silence): Explain {
  return (t) => {
    const what = isPartial ? `began to answer ${poll} but sent no final` : `did not answer ${poll}`;
    const start = `${Station(t)} ${what}${often(t)}.`;
    if (dropped) return `${start} The cause is frame ${dropped}, which zscope dropped on purpose.`;
    if (isPartial) return `${start} Its last frame was lost, or T1 is too short for its whole answer.`;
    if (wasHeard && t.isOpen)
      return `${start} It answered before, and has not since: check its power, its modem and the cable.`;
    if (wasHeard || !t.isOpen)
      return `${start} It answered again later. Look for noise, a carrier that drops, or a restart of the station.`;
    if (isAnyHeard()) return `${start} Other stations answer, so check this one's address, power and cable.`;
    return `${start} No secondary is heard at all: check the address, NRZ or NRZI, the clocks and the cable, and that the capture hears both directions.`;
  };
}

export function lateResponse(answer: number, afterUs: number): Explain {
  return (t) =>
    `${Station(t)} answered too late${often(t)}: frame ${answer} came ${formatDuration(afterUs / 1000)} after the ` +
    `poll, when the primary had moved on. Raise the primary's T1 above that, or find what delays the line.`;
}

export function unpolledResponse(type: FrameType, isAnyPolled: () => boolean): Explain {
  return (t) =>
    `${Station(t)} sent ${type} without having been polled${often(t)}. ` +
    (isAnyPolled()
      ? 'Check that it runs normal response mode and that no second station has its address.'
      : 'No poll is heard at all: check that the capture hears both directions.');
}

export function wrongAddress(polled: number, poll: number): Explain {
  return (t) =>
    `${Station(t)} answered the poll to ${hexByte(polled)} in frame ${poll}${often(t)}. ` +
    'Check the address that each station is set to.';
}

export function wrongResponse(type: FrameType, circumstance: string, due: string): Explain {
  return (t) =>
    `${Station(t)} sent ${type} ${circumstance}, where ${due} is due${often(t)}. The two ends disagree about the ` +
    `link's mode: look at the station's software, and reset the link with SNRM.`;
}

export function undefinedControl(end: End, control: Control): Explain {
  return (t) => {
    const start = `${Who(end, t)} sent control field ${describeControl(control, end === PRIMARY)}${often(t)}`;
    if (control.type === 'UNDEFINED') {
      return `${start}, which SDLC does not have. Check that both ends use the same modulus and protocol.`;
    }
    if (UNNUMBERED[control.type as keyof typeof UNNUMBERED].hdlcOnly) {
      return `${start}: ${TYPE_TITLES[control.type].toLowerCase().replace(/ \(.*/, '')}, which is HDLC and not SDLC. Set that end to normal response mode.`;
    }
    const sender = end === PRIMARY ? 'a secondary' : 'the primary';
    return `${start}, which only ${sender} may send. Check the role of each end, and that the capture's directions are not swapped.`;
  };
}

export function infoNotAllowed(end: End, type: FrameType, bytes: number): Explain {
  return (t) =>
    `${Who(end, t)} sent ${type} with ${counted(bytes, 'byte')} of information, which ${type} may not carry${often(t)}. ` +
    ((bytes === 1 && 'One byte too many suggests modulo 128 at one end only.') ||
      (bytes === 2 && 'Two bytes too many may be an FCS: try --fcs yes.') ||
      'Look at the software that builds its frames.');
}

const REJECT_ADVICE: Record<FrmrReason, string> = {
  y: `Lower the primary's largest information field (MAXDATA), or raise the station's.`,
  z: 'The ends have lost count: check that they use the same modulus, and that neither has restarted.',
  x: 'Check that both ends use the same modulus.',
  w: 'Check that the station supports that command, and that both ends use the same modulus.',
};

export function frameReject(reject: FrameReject | undefined, control: Control | undefined, frame: number): Explain {
  return (t) => {
    if (!reject || !control) {
      return `${Station(t)} sent FRMR without the bytes that give its reason${often(t)}. Look at the command before it.`;
    }
    const reason = (Object.keys(REJECT_ADVICE) as FrmrReason[]).find((name) => reject.reasons.includes(name));
    const which = frame ? `frame ${frame}` : 'a frame that the capture does not hold';
    const advice = reason ? REJECT_ADVICE[reason] : 'Look at that frame.';
    return `${Station(t)} rejected ${which} (${describeControl(control, true)}): ${describeFrmr(reject)}${often(t)}. ${advice}`;
  };
}

export function linkReset(
  type: FrameType,
  unacknowledged: number,
  cause: Trouble | undefined,
  outage: string | undefined,
): Explain {
  return (t) => {
    const start =
      type === 'DM'
        ? `${Station(t)} said DM on a link that was up`
        : `The primary reset the link to ${who(1, t)} with ${type}`;
    const loss = unacknowledged ? `, leaving ${counted(unacknowledged, 'I-frame')} unacknowledged` : '';
    if (outage !== undefined) return `${start}${loss}. The line had gone down (${outage}): look there first.`;
    if (cause)
      return `${start}${loss}. It follows the ${cause.code} that began at frame ${cause.first}: look there first.`;
    const suspect = type === 'DM' ? 'the station restarted or lost power' : 'the host or its line was restarted';
    return `${start}${loss}. Nothing on the line led up to it, so see whether ${suspect}.`;
  };
}

export const refused: Explain = (t) =>
  `${Station(t)} answers each mode setting with DM${often(t)}. The line works, but the station will not connect: ` +
  'check that it is enabled, and whether it needs XID or another modulus first.';

export const beacon: Explain = (t) =>
  `${Station(t)} sends beacons${often(t)}: it hears nothing on the loop. The break lies just upstream of it.`;

export function busy(end: End): Explain {
  return (t) => {
    const start = `${Who(end, t)} ${t.isOpen ? 'has been' : 'was'} busy (RNR) for ${formatDuration(t.durationMs)}`;
    if (t.severity === 'note') return `${start}. Short spells are normal flow control.`;
    return `${start}, and ${who(peerOf(end), t)} could send nothing. Check the program or device that takes its data, such as a printer out of paper.`;
  };
}

export const echo: Explain = (t) =>
  `The adapter hears its own frames${often(t)}, as on two-wire RS-485 or through a modem in loopback. Add echo=true ` +
  'to the line or remove the loopback. Until then, polls and answers on this port are not judged.';

export function negativeResponse(end: End, { sense, meaning, request = 'a request' }: NegativeResponse): Explain {
  return (t) =>
    `${Who(end, t)} refused ${request} with SNA sense ${sense.toUpperCase()}: ${meaning}. The line delivered it, so ` +
    `look at the session: the PU and LU definitions at both ends, and the application.`;
}

export const notSdlc: Explain = (t) =>
  `The addresses and control fields of ${counted(t.count, 'frame')} follow no rule, so no link was followed through ` +
  'them. The findings just before may be of the same kind. Look for another protocol, a test pattern or a line ' +
  'encryptor, or for a log whose frames do not start at their address.';

export function framesLost(cause: string): Explain {
  return (t) =>
    `${counted(t.count, 'frame')} went missing from the capture here: ${cause}. They were on the line, so nothing ` +
    'is held against the stations across the gap. Lighten the load on this computer, or record to a faster disk.';
}

export function notCaptured(end: End, proof: string): Explain {
  return (t) =>
    `The capture lacks a frame from ${who(end, t)}: ${proof}${often(t)}. The stations are not at fault; ` +
    'check the tap and the adapter.';
}
