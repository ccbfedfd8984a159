import { printable } from '../../../src-shared/base/text.ts';

/** As in HP's displays, a column is as wide as its heading, which dots fill out. */
export interface Column<Row> {
  heading: string;
  cell: (row: Row) => string | number;
  alignRight?: boolean;
  /** Other cells push the row out instead, since a number that is cut is a wrong number. */
  cutToFit?: boolean;
}

export function headingLine<Row>(columns: readonly Column<Row>[]): string {
  return columns.map(({ heading }) => heading).join(' ');
}

export function rowLine<Row>(columns: readonly Column<Row>[], row: Row): string {
  const cells = columns.map(({ heading: { length: width }, cell, alignRight, cutToFit }) => {
    const text = printable(String(cell(row))).slice(0, cutToFit ? width : undefined);
    return alignRight ? text.padStart(width) : text.padEnd(width);
  });
  return cells.join(' ').trimEnd();
}

export function zeroPadded(value: number, digits: number): string {
  return String(value).padStart(digits, '0');
}

/** The two numbers in a port's name. */
export function cardAndPort(name: string): { card: number; port: number } {
  const [card = 0, port = 0] = name.split(':').map(Number);
  return { card, port };
}
