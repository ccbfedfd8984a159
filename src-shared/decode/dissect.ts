// Chooses the protocol for what follows a frame's control field.
import { type Control, parseControl } from '../frame/control.ts';
import { isIntact } from '../frame/record.ts';
import type { AnalyzedFrame } from './analyzed-frame.ts';
import type { Dissection } from './dissection.ts';
import type { Field } from './field.ts';
import { CABINET_FIELDS, dissectCabinet, hasCabinetShape, isCabinetBus } from './protocols/cabinet.ts';
import { CFGR_FIELDS, dissectCfgr } from './protocols/cfgr.ts';
import { dissectData } from './protocols/data.ts';
import { FRMR_FIELDS, dissectFrmr } from './protocols/frmr.ts';
import { IBM3270_FIELDS } from './protocols/ibm3270.ts';
import { TYPE_TITLES, describeDamage } from './protocols/sdlc.ts';
import { SNA_FIELDS, dissectSna } from './protocols/sna.ts';
import { XID_FIELDS, dissectXid } from './protocols/xid.ts';

/** A name comes more than once where several headers have the same field in different places. */
export const PAYLOAD_FIELDS: readonly Field[] = [
  ...FRMR_FIELDS,
  ...XID_FIELDS,
  ...CFGR_FIELDS,
  ...SNA_FIELDS,
  ...IBM3270_FIELDS,
  ...CABINET_FIELDS,
];

/** A short frame has none: its second byte could as well be part of an FCS. */
export function controlOf({ record, modulo, direction }: AnalyzedFrame): Control | undefined {
  return record.damage === 'short' ? undefined : parseControl(record.bytes, modulo, direction);
}

/** Its control byte would read as SNRM, and means nothing of the kind. */
export function isCabinetFrame({ record, profile }: AnalyzedFrame): boolean {
  return isCabinetBus(profile) && hasCabinetShape(record.bytes);
}

function dissectInfo(frame: AnalyzedFrame, { type, size, nr }: Control, out: Dissection): string {
  const start = 1 + size;
  if (type === 'XID') return dissectXid(out, start);
  if (type === 'FRMR') return dissectFrmr(out, start);
  if (type === 'CFGR') return dissectCfgr(out, start);
  if (type === 'I' && start < out.bytes.length) {
    return (frame.profile === 'sna' ? dissectSna(out, start) : undefined) ?? `Data ${dissectData(out, start)}`;
  }
  const title = type === 'REJ' ? `Reject: send again from N(S)=${nr}` : TYPE_TITLES[type];
  return start < out.bytes.length ? `${title} ${dissectData(out, start)}` : title;
}

/** Reports the information field to `out`, and returns what the frame says, in a few words. */
export function dissect(frame: AnalyzedFrame, out: Dissection): string {
  const { record, profile } = frame;
  out.bytes = record.bytes;
  out.codePage = frame.codePage ?? '037';
  out.isCommand = frame.direction === 'command';

  const control = controlOf(frame);
  if (!isIntact(record)) {
    // Any of these bytes may be wrong, so none is given a meaning.
    if (control) dissectData(out, 1 + control.size, 'Damaged data');
    return describeDamage(record);
  }
  if (isCabinetBus(profile) && hasCabinetShape(record.bytes)) return dissectCabinet(out, profile);
  return control ? dissectInfo(frame, control, out) : 'Too short for a control field';
}
