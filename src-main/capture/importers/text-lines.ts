// For formats that are text, in any encoding and with any line end.
import { detectTextEncoding } from '../../../src-shared/base/text-encoding.ts';
import { counted } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { Importer, Steps } from './importer.ts';

export const MAX_LINE_CHARACTERS = 1024 * 1024;
/** A format shows itself within this many bytes. */
const START_BYTES = 64 * 1024;
/** Parsing this much takes about a millisecond, at worst. */
const STEP_CHARACTERS = 4096;
const LINE_END = /\r\n|[\n\r]/;
/** Logs may hold a few stray control characters; binary data holds many. */
const MOST_CONTROL_SHARE = 0.03;

const startLinesOf = new WeakMap<Uint8Array, string[]>();

/** The first lines of a file, of which the last may be cut short; none if it is not text. */
export function startLines(start: Uint8Array): string[] {
  let lines = startLinesOf.get(start);
  if (!lines) {
    const text = new TextDecoder(detectTextEncoding(start)).decode(start.subarray(0, START_BYTES), { stream: true });
    const controls = text.replace(/[\P{Cc}\s]+|\p{Cc}(?=\[)/gu, '').length;
    lines = controls > 1 + text.length * MOST_CONTROL_SHARE ? [] : text.split(LINE_END);
    startLinesOf.set(start, lines);
  }
  return lines;
}

/** Says what is wrong with a line. LineImporter adds the place. */
export class DamagedLine extends Error {}

export abstract class LineImporter implements Importer {
  /** The number of the line being read, from 1. */
  protected line = 1;
  /** The line being read is the last and has no line end, so it may be cut short. */
  protected isUnfinished = false;
  private readonly textDecoder: InstanceType<typeof TextDecoder>;
  private rest = '';
  private endedInReturn = false;

  constructor(start: Uint8Array) {
    this.textDecoder = new TextDecoder(detectTextEncoding(start));
  }

  protected abstract readLine(text: string): Steps | void;
  protected abstract finish(): Steps | void;

  /** How much of a line that has not ended yet can go to `readLine` now, in a format whose lines mean nothing. */
  protected readablePart?(text: string): number;

  *push(chunk: Uint8Array): Steps {
    const decoded = this.textDecoder.decode(chunk, { stream: true });
    if (decoded === '') return;
    const lines = (this.endedInReturn && decoded[0] === '\n' ? decoded.slice(1) : decoded).split(LINE_END);
    this.endedInReturn = decoded.endsWith('\r');
    lines[0] = this.rest + lines[0]!;
    this.rest = lines.pop()!;
    let characters = 0;
    for (const text of lines) {
      const steps = this.read(text);
      if (steps) yield* steps;
      this.line++;
      if ((characters += text.length + 1) < STEP_CHARACTERS) continue;
      characters = 0;
      yield;
    }
    const partLength = this.rest.length > STEP_CHARACTERS ? (this.readablePart?.(this.rest) ?? 0) : 0;
    if (partLength > 0) yield* this.read(this.rest.slice(0, partLength)) ?? [];
    this.rest = this.rest.slice(partLength);
    if (this.rest.length > MAX_LINE_CHARACTERS) {
      throw new UserError(`has more than ${counted(MAX_LINE_CHARACTERS, 'character')} on line ${this.line}`);
    }
  }

  *end(): Steps {
    this.isUnfinished = true;
    // DOS ends a text file with Ctrl-Z.
    const last = this.rest.split('\x1a')[0]!;
    if (last !== '') yield* this.read(last) ?? [];
    yield* this.finish() ?? [];
  }

  private read(text: string): Steps | void {
    try {
      return this.readLine(text);
    } catch (error) {
      if (!(error instanceof DamagedLine)) throw error;
      throw new UserError(`is ${this.isUnfinished ? 'cut short' : 'damaged'} at line ${this.line}: ${error.message}`);
    }
  }
}

/** For a format in which every line stands by itself. */
export function lineImporter(start: Uint8Array, readLine: (text: string, line: number) => void): Importer {
  return new (class extends LineImporter {
    protected readLine(text: string): void {
      readLine(text, this.line);
    }
    protected finish(): void {}
  })(start);
}
