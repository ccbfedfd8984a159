// What `convert --to text` writes: the listing, with each frame's bytes and marks after it.
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { parseNote } from '../../pcapng/note-schema.ts';
import type { ImportFormat } from '../importer.ts';
import { DamagedLine, lineImporter, startLines } from '../text-lines.ts';
import { type Stated, checkVersion, parseJson, writeStatedFrame } from './stated-frame.ts';

const HEADING = /^\s*# zscope text (\d+)/;
const LISTING = /^\s*\d+\s+(-?\d[\dT:.e+-]*Z?)\s+("(?:[^"\\]|\\.){0,4096}"|\S+)\s+(P>S|S>P)(\??)\s/;
/** A mail program may turn the tab into blanks. */
const BYTES = /\s\[([0-9A-F ]*)\] fcs=(\w+)/gi;
const MARK = / (receivedFcs|damage|originalLength|injected|comment)=("|\w*)/y;
/** As `decode` prints it, with a summary and no bytes. */
const BARE_LISTING = /^\s*\d+ {2,}\S+ {2}\S+ {2}(P>S|S>P)[? ] (?:[0-9A-F]{2} +[A-Z][A-Z ]|\W)/;

const unquoted = (text: string): unknown => (text.startsWith('"') ? parseJson(text) : text);

function statedOf(text: string, [listed, time, port, way, mark]: RegExpExecArray): Stated {
  // The summary may quote anything that was on the line, but never a tab.
  BYTES.lastIndex = Math.max(listed.length - 1, text.indexOf('\t', listed.length - 1));
  const bytes = BYTES.exec(text);
  if (!bytes) throw new DamagedLine("the frame's bytes are missing");
  const dir = way === 'P>S' ? 'command' : 'response';
  const stated: Stated = {
    time,
    port: unquoted(port!),
    dir,
    dirInferred: mark === '?',
    fragment: bytes[1],
    fcs: bytes[2],
  };
  let at = BYTES.lastIndex;
  for (let found; (MARK.lastIndex = at), (found = MARK.exec(text));) {
    const [, key, value] = found;
    const start = MARK.lastIndex - value!.length;
    at = value === '"' ? endOfString(text, start) : MARK.lastIndex;
    stated[key!] = key === 'receivedFcs' ? `0x${value}` : unquoted(text.slice(start, at));
  }
  if (text.slice(at).trim() !== '')
    throw new DamagedLine(`column ${at + 2} holds something that is not a mark of a frame`);
  return stated;
}

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at + 1;
}

export const ownText: ImportFormat = {
  name: 'text',
  guessedAs: "zscope's text",
  recognises: (start) =>
    startLines(start)
      .slice(0, 10)
      .some(
        (line) => HEADING.test(line) || (LISTING.test(line) && (line.includes('] fcs=') || BARE_LISTING.test(line))),
      ),
  open(sink, options, start) {
    if (!startLines(start).some((line) => HEADING.test(line) || line.includes('] fcs='))) {
      throw new UserError(
        "is what zscope decode prints, which lacks the frames' bytes. Use the capture itself, or what zscope convert writes.",
      );
    }
    return lineImporter(start, (text, line) => {
      const listing = LISTING.exec(text);
      if (listing) return writeStatedFrame(statedOf(text, listing), sink, options);
      if (HEADING.test(text)) return checkVersion(HEADING.exec(text)![1]);
      if (/^\s*\d+(\s+-?\d|\s*$)|^[^#]*\] fcs=/.test(text))
        throw new DamagedLine('it does not start with a number, a time, a port and a direction');
      if (!/^\s*# \{/.test(text)) return text.trim() === '' ? undefined : sink.skippedLine(line, text);
      const note = parseNote(text.slice(text.indexOf('{')));
      if (!note) throw new DamagedLine('a record of a port or an event cannot be read');
      sink.write(note);
    });
  },
};
