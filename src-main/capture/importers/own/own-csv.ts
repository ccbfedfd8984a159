import { counted } from '../../../../src-shared/base/text.ts';
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { hasOpenQuote, separatorOf, splitCells } from '../csv-cells.ts';
import type { ImportFormat, ImportOptions, ReportingSink } from '../importer.ts';
import { DamagedLine, LineImporter, MAX_LINE_CHARACTERS, startLines } from '../text-lines.ts';
import { type Stated, writeStatedFrame } from './stated-frame.ts';

const KEYS =
  'version time port dir dirInferred address control length info fcs receivedFcs damage fragment originalLength modulo injected comment'.split(
    ' ',
  );
/** The export puts an apostrophe before whatever a spreadsheet would run or change. */
const FORMULA_GUARD = /^'|(?<=[;\n])'(?=[ "]*[=+\-@'])/g;
const NEEDED_KEYS = ['address', 'control', 'info'];

/** The key of each column, where it is one that a frame is made from. */
function keysOf(heading: string): (string | undefined)[] | undefined {
  const names = splitCells(heading, separatorOf(heading)).map((name) => name.replace(/[\s_-]/g, '').toLowerCase());
  const keys = names.map((name) => KEYS.find((key) => key.toLowerCase() === name));
  return NEEDED_KEYS.every((key) => keys.includes(key)) ? keys : undefined;
}

class OwnCsvImporter extends LineImporter {
  private keys: (string | undefined)[] | undefined;
  private separator = ',';
  /** The lines so far of a row whose quotes are open. */
  private openRow: string | undefined;

  constructor(
    private readonly sink: ReportingSink,
    private readonly options: ImportOptions,
    start: Uint8Array,
  ) {
    super(start);
  }

  protected readLine(text: string): void {
    const { keys, openRow } = this;
    if (openRow === undefined && /^[\s,;"]*$/.test(text)) return;
    if (!keys) {
      this.keys = keysOf(text);
      this.separator = separatorOf(text);
      return this.keys ? undefined : this.sink.skippedLine(this.line, text);
    }
    const row = openRow === undefined ? text : `${openRow}\n${text}`;
    this.openRow = hasOpenQuote(text) === (openRow === undefined) ? row : undefined;
    if (row.length > MAX_LINE_CHARACTERS)
      throw new DamagedLine(`a quote is still open after ${counted(row.length, 'character')}`);
    if (this.openRow === undefined) this.readRow(row, keys);
  }

  protected finish(): void {
    if (this.openRow !== undefined) throw new UserError(`is cut short at line ${this.line}: a quote is still open`);
  }

  private readRow(row: string, keys: (string | undefined)[]): void {
    const cells = splitCells(row, this.separator);
    const isRemark = cells.slice(1).every((cell) => cell === '') && !/^\s*\d/.test(row);
    if (isRemark || keysOf(/^\W*\d/.test(row) ? '' : row)) return this.sink.skippedLine(this.line, row);
    // Some programs leave off empty cells at the end of a row; but the last row may as well be cut short.
    const lacksCells = cells.length <= (this.isUnfinished ? keys.findLastIndex((key) => key) : keys.indexOf('info'));
    if (lacksCells || cells.slice(keys.length).some((cell) => cell !== '')) {
      throw new DamagedLine(`it has ${counted(cells.length, 'cell')}, and the heading has ${keys.length}`);
    }
    const stated: Stated = {};
    keys.forEach((key, i) => {
      if (key && cells[i]?.trim()) stated[key] = cells[i].trimStart().replace(FORMULA_GUARD, '');
    });
    if (keys.includes('time') && stated.time === undefined) throw new DamagedLine('its time is empty');
    writeStatedFrame(stated, this.sink, this.options);
  }
}

export const ownCsv: ImportFormat = {
  name: 'text',
  guessedAs: "zscope's CSV",
  recognises: (start) => startLines(start).slice(0, 10).some(keysOf),
  open: (sink, options, start) => new OwnCsvImporter(sink, options, start),
};
