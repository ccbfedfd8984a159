import { UserError } from '../../../../src-shared/base/user-error.ts';
import type { ImportFormat } from '../importer.ts';
import { DamagedLine, lineImporter, startLines } from '../text-lines.ts';
import { type Stated, parseJson, writeStatedFrame } from './stated-frame.ts';

const FIRST_LINES = 30;

const hasFrameKeys = (text: string): boolean =>
  /"(address|fragment)"\s*:/.test(text) && /"(control|fragment)"\s*:/.test(text);

/** What `decode --json` prints. */
export const ownJsonl: ImportFormat = {
  name: 'text',
  guessedAs: "zscope's JSON Lines",
  recognises: (start) => hasFrameKeys(startLines(start).slice(0, FIRST_LINES).join('')),
  open(sink, options, start) {
    const first = startLines(start).find((line) => /^\s*[{[]/.test(line)) ?? '';
    if (/^\s*(\[\s*(\{|$)|\{\s*$)/.test(first)) {
      throw new UserError("is JSON, but not with one frame to a line. Make it so: jq -c '[.] | flatten[]' FILE");
    }
    return lineImporter(start, (text, line) => {
      if (text.trim() === '') return;
      // Such as a note from stderr that was saved with the frames.
      if (!/^\s*[{["\d]/.test(text)) return sink.skippedLine(line, text);
      if (!/^\s*\{/.test(text)) throw new DamagedLine('it is not a JSON object');
      writeStatedFrame(parseJson(text) as Stated, sink, options);
    });
  },
};
