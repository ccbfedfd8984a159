// What `frameFields` gives, as a line of JSON. It is written as bytes, with no object or long string in between.
import { Phrase } from '../../../src-shared/base/text-bytes.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { Dissection } from '../../../src-shared/decode/dissection.ts';
import type { Field, FieldValue } from '../../../src-shared/decode/field.ts';
import { OUTPUT_FIELDS, PLAIN_FIELDS } from '../../../src-shared/decode/fields.ts';
import { summarizeWith } from '../../../src-shared/decode/summary.ts';
import type { ByteWriter } from '../byte-writer.ts';
import { printableJson } from './printable-json.ts';

const QUOTE = 0x22;
const OPENING_BRACE = 0x7b;
const NEEDS_NO_ESCAPE = /^[ !#-[\]-~\xa0-\xff“”…]*$/;
const SUMMARY_KEY = new Phrase(',"summary":');
const LINE_END = new Phrase('}\n');
const TRUE = new Phrase('true');
const FALSE = new Phrase('false');

interface Entry {
  key: Phrase;
  value: FieldValue | undefined;
}

const keyOf = ({ name }: Field): Phrase => new Phrase(`,"${name}":`);

/** Holds a frame's fields until its summary has been written. A field that comes twice keeps its last value. */
class HeldFields extends Dissection {
  readonly held: Entry[] = [];
  private readonly entries = new Map<string, Entry>(
    OUTPUT_FIELDS.map((field) => [field.name, { key: keyOf(field), value: undefined }]),
  );

  override field({ name }: Field, value: FieldValue): void {
    const entry = this.entries.get(name)!;
    if (entry.value === undefined) this.held.push(entry);
    entry.value = value;
  }
}

export class JsonWriter {
  private readonly plain = PLAIN_FIELDS.map((field) => ({ key: keyOf(field), get: field.get }));
  private readonly payload = new HeldFields();

  constructor(private readonly out: ByteWriter) {}

  write(frame: AnalyzedFrame): void {
    const { out, payload } = this;
    const start = out.length;
    for (const { key, get } of this.plain) {
      const value = get(frame);
      if (value !== undefined) this.entry(key, value);
    }
    // In place of the first key's comma.
    out.setByte(start, OPENING_BRACE);
    this.entry(SUMMARY_KEY, summarizeWith(frame, payload));
    for (const entry of payload.held) {
      this.entry(entry.key, entry.value!);
      entry.value = undefined;
    }
    if (payload.held.length > 0) payload.held.length = 0;
    out.phrase(LINE_END);
  }

  private entry(key: Phrase, value: FieldValue): void {
    const { out } = this;
    out.phrase(key);
    if (typeof value === 'boolean') out.phrase(value ? TRUE : FALSE);
    else if (typeof value === 'number') {
      if (Number.isSafeInteger(value) && value >= 0) out.digits(value, 1, 0);
      else out.text(Number.isFinite(value) ? String(value) : 'null');
    } else if (typeof value === 'string' ? NEEDS_NO_ESCAPE.test(value) : value instanceof Uint8Array) {
      out.byte(QUOTE);
      if (typeof value === 'string') out.text(value);
      else out.hex(value as Uint8Array);
      out.byte(QUOTE);
    } else out.text(printableJson(value));
  }
}
