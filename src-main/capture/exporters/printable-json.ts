import { hexNumber } from '../../../src-shared/base/hex.ts';

/** What could steer a terminal or reorder a line, and JSON.stringify lets through. */
const UNPRINTABLE = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

/** JSON that is safe to show, and that parses back to the same value. */
export function printableJson(value: unknown): string {
  return JSON.stringify(value).replace(UNPRINTABLE, (character) => `\\u${hexNumber(character.charCodeAt(0), 4)}`);
}
