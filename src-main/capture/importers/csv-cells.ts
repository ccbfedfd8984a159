// CSV as zscope, a logic analyzer or a spreadsheet of any country writes it.

/** From a heading, whose cells hold no separators of their own. */
export function separatorOf(heading: string): string {
  return /[,;\t|]/.exec(heading.replace(/"[^"]*"/g, ''))?.[0] ?? ',';
}

/** A cell's quotes are still open, so the row goes on in the next line. */
export function hasOpenQuote(row: string): boolean {
  return row.includes('"') && row.replace(/[^"]+/g, '').length % 2 === 1;
}

export function splitCells(row: string, separator: string): string[] {
  const pieces = row.split(separator);
  if (!row.includes('"')) return pieces;
  const cells: string[] = [];
  let isOpen = false;
  for (const piece of pieces) {
    if (isOpen) cells[cells.length - 1] += separator + piece;
    else cells.push(piece);
    if (hasOpenQuote(piece)) isOpen = !isOpen;
  }
  return cells.map((cell) => (/^\s*"/.test(cell) ? cell.trim().slice(1, -1).replaceAll('""', '"') : cell));
}
