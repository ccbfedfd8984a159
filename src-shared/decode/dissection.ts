// One pass over a frame serves the summary, the field values and the detail tree. The protocols report what they
// find to a Dissection, and each kind of Dissection keeps only what its user wants.
import { NO_BYTES } from '../base/bytes.ts';
import type { TextBytes } from '../base/text-bytes.ts';
import type { CodePage } from './ebcdic.ts';
import { type Field, type FieldValue, type PlacedField, readField } from './field.ts';

/**
 * What is not wanted is left undefined: `out.field?.(…)` then skips even the work on its arguments.
 * Offsets count from the frame's address byte.
 */
export class Dissection {
  bytes = NO_BYTES;
  codePage: CodePage = '037';
  isCommand = true;
  /** Takes what the frame says, in a few words. */
  words: TextBytes | undefined;

  /** The name of the one field that is wanted, if it is just one. */
  protected onlyField: string | undefined;

  /** It has all that it wants, so the rest of the frame need not be read. */
  isSatisfied = false;

  /** What follows belongs under this heading. */
  section?(label: string, start: number, end: number): void;
  field?(field: Field, value: FieldValue, start: number, end: number, text?: string): void;
  /** A line of the tree that no filter can name, such as one of many orders. */
  item?(label: string, text: string, start: number, end: number): void;

  /** Lets a protocol skip a field that takes work to make. */
  wants({ name }: Field): boolean {
    return this.field !== undefined && (this.onlyField ?? name) === name;
  }

  /** Lets a protocol be skipped, given how the names of its fields start. */
  wantsAnyOf(prefix: string): boolean {
    return this.onlyField === undefined || this.onlyField.startsWith(prefix);
  }

  say(text: string): void {
    this.words?.text(text);
  }

  /** Reports the fields of a header that starts at `base`, as far as the bytes go. */
  header(fields: readonly PlacedField[], base: number, end = this.bytes.length): void {
    if (!this.field) return;
    for (const field of fields) {
      const start = base + field.offset;
      if (start + field.size > end || !this.wants(field)) continue;
      const bits = readField(field, this.bytes, base);
      this.field(field, field.type === 'boolean' ? bits !== 0 : bits, start, start + field.size);
    }
  }
}
