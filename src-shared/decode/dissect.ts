// Chooses the protocol for what follows a frame's control field.
import { type Control, parseControl } from '../frame/control.ts';
import { isIntact } from '../frame/record.ts';
import type { AnalyzedFrame } from './analyzed-frame.ts';
import type { Dissection } from './dissection.ts';
import type { Field } from './field.ts';
import { CABINET_FIELDS, dissectCabinet, hasCabinetShape, isCabinetBus } from './protocols/cabinet.ts';
import { CFGR_FIELDS, dissectCfgr } from './protocols/cfgr.ts';
import { dissectData, dissectTitledData } from './protocols/data.ts';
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

function dissectInfo(frame: AnalyzedFrame, { type, size, nr }: Control, out: Dissection): void {
  const start = 1 + size;
  if (type === 'I' && start < out.bytes.length) {
    if (frame.profile !== 'sna' || !dissectSna(out, start)) dissectTitledData(out, start, 'Data');
  } else if (type === 'XID') dissectXid(out, start);
  else if (type === 'FRMR') dissectFrmr(out, start);
  else if (type === 'CFGR') out.say(dissectCfgr(out, start));
  else dissectTitledData(out, start, type === 'REJ' ? `Reject: send again from N(S)=${nr}` : TYPE_TITLES[type]);
}

/** Reports the information field to `out`, with what the frame says. */
export function dissect(frame: AnalyzedFrame, out: Dissection): void {
  const { record, profile } = frame;
  out.bytes = record.bytes;
  out.codePage = frame.codePage ?? '037';
  out.isCommand = frame.direction === 'command';

  const control = controlOf(frame);
  if (!isIntact(record)) {
    // Any of these bytes may be wrong, so none is given a meaning.
    if (control) dissectData(out, 1 + control.size, 'Damaged data');
    out.say(describeDamage(record));
  } else if (isCabinetBus(profile) && hasCabinetShape(record.bytes)) out.say(dissectCabinet(out, profile));
  else if (control) dissectInfo(frame, control, out);
  else out.say('Too short for a control field');
}
