// The fields that every frame can have. Each is read straight from the frame, which keeps filters on them quick.
import { FRAME_TYPES, type Control, infoOf } from '../frame/control.ts';
import type { AnalyzedFrame, RelatedFrames } from './analyzed-frame.ts';
import { controlOf, isCabinetFrame } from './dissect.ts';
import type { Field, FieldValue } from './field.ts';
import { FINDINGS } from './findings.ts';
import { summarize } from './summary.ts';

export interface FrameField extends Field {
  /** Undefined where the field does not apply. */
  readonly get: (frame: AnalyzedFrame) => FieldValue | undefined;
}

/** The `type` of a frame on a traffic cabinet's bus. */
export const CABINET_TYPES = { ts2: 'TS2', atc: 'ATC' } as const;
export const SHOWN_TYPES: readonly string[] = [...FRAME_TYPES, ...Object.values(CABINET_TYPES)];

function nrmControl(frame: AnalyzedFrame): Control | undefined {
  return isCabinetFrame(frame) ? undefined : controlOf(frame);
}

export function typeOf(frame: AnalyzedFrame): string | undefined {
  return isCabinetFrame(frame) ? CABINET_TYPES[frame.profile === 'ts2' ? 'ts2' : 'atc'] : controlOf(frame)?.type;
}

/** Empty where the frame has none; undefined where it has no control field either. */
function info(frame: AnalyzedFrame): Uint8Array | undefined {
  const control = controlOf(frame);
  return control && infoOf(frame.record.bytes, control);
}

const unlessEmpty = (bytes: Uint8Array | undefined): Uint8Array | undefined => (bytes?.length ? bytes : undefined);

function field(
  name: string,
  label: string,
  type: Field['type'],
  get: FrameField['get'],
  more: Pick<Field, 'choices' | 'hexDigits'> = {},
): FrameField {
  return { name, label, type, get, ...more };
}

function link(name: keyof RelatedFrames, label: string): FrameField {
  return field(name, label, 'number', (frame) => frame.related?.[name]);
}

export const LINK_FIELDS = {
  poll: link('poll', 'Answers the poll in frame'),
  final: link('final', 'Its final is frame'),
  responseMs: link('responseMs', 'Response time, ms'),
  acknowledgedBy: link('acknowledgedBy', 'Acknowledged by frame'),
  original: link('original', 'First sent as frame'),
  retransmittedAs: link('retransmittedAs', 'Sent again as frame'),
  rejected: link('rejected', 'Rejects frame'),
};

export const FRAME_FIELDS = {
  n: field('n', 'Number', 'number', (frame) => frame.n),
  time: field('time', 'Time', 'number', (frame) => frame.record.timeUs / 1e6),
  port: field('port', 'Port', 'text', (frame) => frame.record.port),
  dir: field('dir', 'Direction', 'text', (frame) => frame.direction, { choices: ['command', 'response'] }),
  dirInferred: field('dirInferred', 'Direction inferred', 'boolean', (frame) => frame.directionInferred || undefined),
  address: field('address', 'Address', 'number', (frame) => frame.record.bytes[0], { hexDigits: 2 }),
  control: field('control', 'Control', 'number', (frame) => controlOf(frame)?.value, { hexDigits: 2 }),
  type: field('type', 'Type', 'text', typeOf, { choices: SHOWN_TYPES }),
  ns: field('ns', 'N(S)', 'number', (frame) => controlOf(frame)?.ns),
  nr: field('nr', 'N(R)', 'number', (frame) => controlOf(frame)?.nr),
  pf: field('pf', 'Poll/final', 'boolean', (frame) => nrmControl(frame)?.pf),
  length: field('length', 'Length of the information', 'number', (frame) => info(frame)?.length),
  info: field('info', 'Information', 'bytes', (frame) => unlessEmpty(info(frame))),
  fcs: field('fcs', 'FCS', 'text', (frame) => frame.record.fcs, { choices: ['good', 'bad', 'absent'] }),
  receivedFcs: field('receivedFcs', 'Received FCS', 'number', (frame) => frame.record.receivedFcs, { hexDigits: 4 }),
  damage: field('damage', 'Damage', 'text', (frame) => frame.record.damage, {
    choices: ['aborted', 'short', 'overlong', 'unaligned'],
  }),
  fragment: field('fragment', 'Bytes of a frame too short to read', 'bytes', (frame) =>
    controlOf(frame) ? undefined : frame.record.bytes,
  ),
  originalLength: field('originalLength', 'Size on the line', 'number', (frame) => frame.record.originalLength),
  modulo: field('modulo', 'Modulus, where it is 128', 'number', (frame) => (frame.modulo === 8 ? undefined : 128)),
  injected: field('injected', 'Injected fault', 'text', (frame) => frame.record.injected),
  comment: field('comment', 'Comment', 'text', (frame) => frame.record.comment),
  ...LINK_FIELDS,
  finding: field(
    'finding',
    'Findings',
    'list',
    ({ findings }) => (findings.length > 0 ? findings.map(({ code }) => code) : undefined),
    { choices: Object.keys(FINDINGS) },
  ),
  summary: field('summary', 'Summary', 'text', summarize),
};

/** For filters alone: in JSON and CSV they would only repeat the rest. */
export const FILTER_ONLY_FIELDS = {
  idle: field('idle', 'An idle poll or its answer', 'boolean', (frame) => frame.idle),
  frame: field('frame', 'Address, control and information', 'bytes', (frame) => frame.record.bytes),
  text: field('text', 'The information as EBCDIC or ASCII text', 'text', info),
};
