// A frame as named values: for JSON, CSV and filters.
import { toHex } from '../base/hex.ts';
import type { AnalyzedFrame } from './analyzed-frame.ts';
import { PAYLOAD_FIELDS, dissect } from './dissect.ts';
import { Dissection } from './dissection.ts';
import type { Field, FieldValue, PlacedField } from './field.ts';
import { FILTER_ONLY_FIELDS, FRAME_FIELDS, type FrameField } from './frame-fields.ts';
import { summarizeWith } from './summary.ts';

export type JsonValue = Exclude<FieldValue, Uint8Array>;

const payloadFields = [...new Map(PAYLOAD_FIELDS.map((field) => [field.name, field])).values()];

/** Every key that `frameFields` can give, in its order. */
export const OUTPUT_FIELDS: readonly Field[] = [...Object.values(FRAME_FIELDS), ...payloadFields];

/** Takes one field's value out of a dissection. */
class FieldCatcher extends Dissection {
  value: FieldValue | undefined;
  /** Of each header that has been met: the wanted field, if it is there. */
  private readonly wantedOf = new Map<readonly PlacedField[], PlacedField[]>();

  constructor(name: string) {
    super();
    this.onlyField = name;
  }

  override field(field: Field, value: FieldValue): void {
    if (!this.wants(field)) return;
    this.value = value;
    this.isSatisfied = true;
  }

  override header(fields: readonly PlacedField[], base: number, end?: number): void {
    let wanted = this.wantedOf.get(fields);
    if (!wanted) this.wantedOf.set(fields, (wanted = fields.filter((field) => this.wants(field))));
    super.header(wanted, base, end);
  }

  get(frame: AnalyzedFrame): FieldValue | undefined {
    this.value = undefined;
    this.isSatisfied = false;
    if (frame.record.bytes.length > 2) dissect(frame, this);
    return this.value;
  }
}

function withGetter(field: Field): FrameField {
  const catcher = new FieldCatcher(field.name);
  return { ...field, get: (frame) => catcher.get(frame) };
}

export const FILTER_FIELDS: readonly FrameField[] = [
  ...Object.values(FRAME_FIELDS),
  ...Object.values(FILTER_ONLY_FIELDS),
  ...payloadFields.map(withGetter),
];

class FieldCollector extends Dissection {
  values: Record<string, JsonValue> = {};

  override field({ name }: Field, value: FieldValue): void {
    this.values[name] = value instanceof Uint8Array ? toHex(value) : value;
  }
}

const collector = new FieldCollector();
/** Those that come before the summary, and take no dissection. */
export const PLAIN_FIELDS = Object.values(FRAME_FIELDS).filter((field) => field !== FRAME_FIELDS.summary);

/** The flat object of `zscope decode --json`. A key that does not apply is left out. */
export function frameFields(frame: AnalyzedFrame): Record<string, JsonValue> {
  const values: Record<string, JsonValue> = (collector.values = {});
  for (const field of PLAIN_FIELDS) {
    const value = field.get(frame);
    if (value !== undefined) collector.field(field, value);
  }
  // The key is made first, so that it stands before the fields of the dissection that gives its value.
  values.summary = '';
  values.summary = summarizeWith(frame, collector);
  return values;
}
