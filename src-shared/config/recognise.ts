import { Diagnostics, ReadingStopped } from './diagnostics.ts';
import { tokenLines } from './lexer.ts';
import { HEADINGS } from './parse.ts';
import { asDirective } from './preprocessor.ts';
import { keywordAmong } from './statement-reader.ts';

/** A log can have a line that starts with the plain word. */
const TELLING_HEADINGS = HEADINGS.filter((heading) => heading !== 'Configuration');

const START_LENGTH = 256 * 1024;

/** Whether a text, or the start of one, is meant as an `.answ` file, however faulty. */
export function isAnsw(text: string): boolean {
  // Comments and directives can fill all of the start.
  let isPreamble = /^\s*(\/\*|[*;]|#\s*[a-z])/i.test(text);
  try {
    for (const line of tokenLines({ file: '', text: text.slice(0, START_LENGTH) }, new Diagnostics())) {
      if (keywordAmong(line[0], TELLING_HEADINGS)) return true;
      isPreamble &&= /^(define|include|ifn?def|endif)$/.test(asDirective(line)?.name ?? '');
    }
  } catch (error) {
    if (!(error instanceof ReadingStopped)) throw error;
  }
  return isPreamble;
}
