import type { ImportFormat } from '../importer.ts';
import { DamagedLine, lineImporter, startLines } from '../text-lines.ts';
import { type Stated, parseJson, writeStatedFrame } from './stated-frame.ts';

const holdsFrame = (line: string): boolean =>
  /^\s*\{/.test(line) && /"(address|fragment)"\s*:/.test(line) && /"(control|fragment)"\s*:/.test(line);

/** What `decode --json` prints. */
export const ownJsonl: ImportFormat = {
  name: 'text',
  guessedAs: "zscope's JSON Lines",
  recognises: (start) => startLines(start).slice(0, 10).some(holdsFrame),
  open: (sink, options, start) =>
    lineImporter(start, (text, line) => {
      if (text.trim() === '') return;
      // Such as a note from stderr that was saved with the frames.
      if (!/^\s*[{["\d]/.test(text)) return sink.skippedLine(line, text);
      if (!/^\s*\{/.test(text)) throw new DamagedLine('it is not a JSON object');
      writeStatedFrame(parseJson(text) as Stated, sink, options);
    }),
};
