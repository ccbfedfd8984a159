import { hexByte } from '../../base/hex.ts';
import { type Control, parseControl } from '../../frame/control.ts';
import { type FrameReject, type FrmrReason, describeFrmr, parseFrmr } from '../../frame/frmr.ts';
import type { Dissection } from '../dissection.ts';
import type { Field } from '../field.ts';
import { dissectTitledData } from './data.ts';
import { describeControl } from './sdlc.ts';

const CONTROL: Field = { name: 'frmr.control', label: 'Rejected control field', type: 'number', hexDigits: 2 };
const SEND_COUNT: Field = { name: 'frmr.vs', label: 'Its send count V(S)', type: 'number' };
const RECEIVE_COUNT: Field = { name: 'frmr.vr', label: 'Its receive count V(R)', type: 'number' };
const WAS_RESPONSE: Field = { name: 'frmr.cr', label: 'Rejected a response', type: 'boolean' };
const REASONS: Record<FrmrReason, Field> = {
  w: { name: 'frmr.w', label: 'W: undefined control', type: 'boolean' },
  x: { name: 'frmr.x', label: 'X: information not allowed', type: 'boolean' },
  y: { name: 'frmr.y', label: 'Y: information too long', type: 'boolean' },
  z: { name: 'frmr.z', label: 'Z: invalid N(R)', type: 'boolean' },
};

export const FRMR_FIELDS = [CONTROL, SEND_COUNT, RECEIVE_COUNT, WAS_RESPONSE, ...Object.values(REASONS)];

export function controlRejectedBy({ control, rejectedResponse }: FrameReject, infoBytes: number): Control {
  const rejected = Uint8Array.of(0, control & 0xff, control >> 8);
  return parseControl(rejected, infoBytes === 3 ? 8 : 128, rejectedResponse ? 'response' : 'command')!;
}

export function dissectFrmr(out: Dissection, start: number): void {
  const info = out.bytes.subarray(start);
  const reject = parseFrmr(info);
  if (!reject) return dissectTitledData(out, start, 'Frame reject, without the 3 or 5 bytes that give its reason');

  const modulo = info.length === 3 ? 8 : 128;
  const control = controlRejectedBy(reject, info.length);
  const described = describeControl(control, !reject.rejectedResponse);
  const countsAt = start + (modulo === 8 ? 1 : 2);
  const reasonsAt = out.bytes.length - 1;

  out.section?.('Frame reject', start, out.bytes.length);
  out.field?.(CONTROL, reject.control, start, countsAt, described);
  out.field?.(SEND_COUNT, reject.vs, countsAt, countsAt + 1);
  out.field?.(RECEIVE_COUNT, reject.vr, reasonsAt - 1, reasonsAt);
  out.field?.(WAS_RESPONSE, reject.rejectedResponse, reasonsAt - 1, reasonsAt);
  for (const [reason, field] of Object.entries(REASONS)) {
    out.field?.(field, reject.reasons.includes(reason as FrmrReason), reasonsAt, reasonsAt + 1);
  }
  const name = control.type === 'UNDEFINED' ? `control ${hexByte(reject.control)}` : control.type;
  out.say(`Rejects ${name}: ${describeFrmr(reject)}`);
}
