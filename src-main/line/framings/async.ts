// ISO 3309 start/stop framing: flags, 7D escapes and the FCS, on a UART or anything else that carries bytes.
import { appendFcs } from '../../../src-shared/frame/fcs.ts';
import type { Framing } from './framing.ts';
import { Unstuffer, stuff } from './octet-stuffing.ts';

export const asyncFraming: Framing = {
  label: 'start/stop',
  startStop: true,
  carriesFcs: true,
  canSend: { badFcs: true, abort: true },
  encode: ({ bytes, fcs, abort }) => stuff(abort ? bytes : appendFcs(bytes, fcs), { abort }),
  createDeframer: (onFrame) => new Unstuffer(onFrame),
};
