// Text that is put together as UTF-8. For a million lines, that is several times quicker than joining strings.
import { viewOf } from './bytes.ts';

const utf8 = { encoder: new TextEncoder(), decoder: new TextDecoder('utf-8', { ignoreBOM: true }) };
const MOST_BYTES_A_CHARACTER = 3;
/** From here on, the encoder makes up for the cost of calling it. */
const LONG_TEXT = 96;
const HEX_DIGITS = utf8.encoder.encode('0123456789ABCDEF');
const POWERS_OF_TEN = Array.from({ length: 20 }, (_, power) => 10 ** power);
const ZERO = 0x30;
const SPACE = 0x20;
/** How many bytes after a phrase its copy may spoil. */
const PHRASE_SLACK = 7;

/** Text that is written often: encoded once, and copied as doubles. Without DEL, no UTF-8 reads as NaN. */
export class Phrase {
  readonly length: number;
  private readonly words: number[] = [];

  constructor(text: string) {
    const bytes = utf8.encoder.encode(text + ' '.repeat(PHRASE_SLACK));
    const view = viewOf(bytes);
    this.length = bytes.length - PHRASE_SLACK;
    for (let at = 0; at < this.length; at += 8) this.words.push(view.getFloat64(at, true));
  }

  /** Returns where it ends. */
  copyTo(view: DataView, start: number): number {
    const { words } = this;
    for (let i = 0; i < words.length; i++) view.setFloat64(start + 8 * i, words[i]!, true);
    return start + this.length;
  }
}

export class TextBytes {
  length = 0;
  protected buffer: Uint8Array;
  protected view: DataView;

  constructor(initialBytes = 1024) {
    this.buffer = new Uint8Array(initialBytes);
    this.view = new DataView(this.buffer.buffer);
  }

  byte(value: number): void {
    this.reserve(1);
    this.buffer[this.length++] = value;
  }

  text(text: string): void {
    this.reserve(MOST_BYTES_A_CHARACTER * text.length);
    const { buffer, length } = this;
    let i = 0;
    if (text.length < LONG_TEXT) {
      for (let code; i < text.length && (code = text.charCodeAt(i)) < 0x80; i++) buffer[length + i] = code;
    }
    this.length += i === text.length ? i : utf8.encoder.encodeInto(text, buffer.subarray(length)).written;
  }

  phrase(phrase: Phrase): void {
    this.length = phrase.copyTo(this.room(phrase.length + PHRASE_SLACK), this.length);
  }

  /** A character for each byte of a range, whose Latin-1 code the table gives. Stops at a 0, and returns where. */
  translated(bytes: Uint8Array, start: number, end: number, latin1Of: Uint8Array): number {
    this.reserve(2 * (end - start));
    const { buffer, view } = this;
    let at = this.length;
    let i = start;
    for (; i + 4 <= end; i += 4, at += 4) {
      const codes =
        latin1Of[bytes[i]!]! |
        (latin1Of[bytes[i + 1]!]! << 8) |
        (latin1Of[bytes[i + 2]!]! << 16) |
        (latin1Of[bytes[i + 3]!]! << 24);
      // A top bit is set in the one where a code is not ASCII, and in the other where it is 0.
      if (((codes | (codes - 0x01010101)) & 0x80808080) !== 0) break;
      view.setInt32(at, codes, true);
    }
    for (let code; i < end && (code = latin1Of[bytes[i]!]!) !== 0; i++) {
      // Without a branch: ASCII overwrites the lead byte.
      buffer[at] = 0xc0 | (code >> 6);
      at += code >> 7;
      buffer[at++] = code & ~((code >> 1) & 0x40);
    }
    this.length = at;
    return i;
  }

  /** `C1`. */
  hexByte(value: number): void {
    this.reserve(2);
    this.buffer[this.length++] = HEX_DIGITS[value >> 4]!;
    this.buffer[this.length++] = HEX_DIGITS[value & 0xf]!;
  }

  /** ` C1 93`. */
  spacedHex(bytes: Uint8Array, start: number, end: number): void {
    const view = this.room(3 * (end - start) + 1);
    let at = this.length;
    for (let i = start; i < end; i++, at += 3) {
      view.setInt32(at, SPACE | (HEX_DIGITS[bytes[i]! >> 4]! << 8) | (HEX_DIGITS[bytes[i]! & 0xf]! << 16), true);
    }
    this.length = at;
  }

  /** A whole number, with `filler` before it up to the width. */
  digits(value: number, width: number, filler: number): void {
    if (value >= 2 ** 31) return this.text(String(value).padStart(width, String.fromCharCode(filler)));
    let size = width;
    while (value >= POWERS_OF_TEN[size]!) size++;
    this.reserve(size);
    const { buffer, length: start } = this;
    let at = (this.length += size);
    let left = value | 0;
    do {
      const rest = (left / 10) | 0;
      buffer[--at] = ZERO + left - 10 * rest;
      left = rest;
    } while (left > 0);
    while (at > start) buffer[--at] = filler;
  }

  /** For a caller that writes up to so many bytes from `length` on by itself, and then moves `length`. */
  room(count: number): DataView {
    this.reserve(count);
    return this.view;
  }

  /** Leaves it empty. */
  takeText(): string {
    const text = utf8.decoder.decode(this.buffer.subarray(0, this.length));
    this.length = 0;
    return text;
  }

  protected reserve(count: number): void {
    if (this.length + count > this.buffer.length) this.grow(2 * (this.length + count));
  }

  private grow(size: number): void {
    const larger = new Uint8Array(size);
    larger.set(this.buffer.subarray(0, this.length));
    this.buffer = larger;
    this.view = new DataView(larger.buffer);
  }
}
