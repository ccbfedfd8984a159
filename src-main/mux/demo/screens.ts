// Made-up host applications, and their screens as a 3270 data stream.
import { concatBytes } from '../../../src-shared/base/bytes.ts';
import type { SeededRandom } from '../../../src-shared/base/random.ts';
import { encodeEbcdic } from '../../../src-shared/decode/ebcdic.ts';

export interface Page {
  lines: string[];
  /** The operator's reply. The last page has none. */
  typed?: string;
}

export interface Application {
  /** Its LU name, as BIND gives it. */
  name: string;
  title: string;
  pages(random: SeededRandom): Page[];
}

const ERASE_WRITE = 0xf5;
/** Unlocks the keyboard and marks every field as unchanged. */
const WRITE_CONTROL = 0xc3;
const ENTER = 0x7d;
const ORDER = { setBufferAddress: 0x11, startField: 0x1d, insertCursor: 0x13 };
const FIELD = { protected: 0x60, bright: 0xe8, input: 0x40 };
const COLUMNS = 80;
const INPUT_ROW = 21;
const PROMPT = '===>';

/** A buffer address travels as two groups of six bits, each as one of these characters. */
const SIX_BIT_CODES = encodeEbcdic(' ABCDEFGHI¢.<(+|&JKLMNOPQR!$*);¬-/STUVWXYZ¦,%_>?0123456789:#@\'="');

function address(row: number, column: number): number[] {
  const position = row * COLUMNS + column;
  return [SIX_BIT_CODES[position >> 6]!, SIX_BIT_CODES[position & 0x3f]!];
}

function field(row: number, attribute: number, text: string): Uint8Array {
  return concatBytes([[ORDER.setBufferAddress, ...address(row, 0), ORDER.startField, attribute], encodeEbcdic(text)]);
}

export function screen(title: string, lines: readonly string[]): Uint8Array {
  return concatBytes([
    [ERASE_WRITE, WRITE_CONTROL],
    field(0, FIELD.bright, title),
    ...lines.map((line, index) => field(2 + index, FIELD.protected, line)),
    field(INPUT_ROW, FIELD.bright, PROMPT),
    [ORDER.startField, FIELD.input, ORDER.insertCursor],
  ]);
}

export function enterKey(typed: string): Uint8Array {
  // Each of the two fields' attributes takes a column.
  const column = PROMPT.length + 2;
  const cursor = address(INPUT_ROW, column + typed.length);
  return concatBytes([[ENTER, ...cursor, ORDER.setBufferAddress, ...address(INPUT_ROW, column)], encodeEbcdic(typed)]);
}

/** A sign-on, a few enquiries and a sign-off. `enquiry` gives what is typed and the lines that answer it. */
function application(name: string, title: string, enquiry: (random: SeededRandom) => string[]): Application {
  return {
    name,
    title,
    pages(random) {
      const user = `OPER${random.integer(10, 99)}`;
      const pages: Page[] = [{ lines: ['ENTER USERID'], typed: `LOGON ${user}` }];
      let lines = [`${user} SIGNED ON`, 'READY'];
      for (let left = random.integer(4, 9); left > 0; left--) {
        const [typed, ...answer] = enquiry(random);
        pages.push({ lines, typed });
        lines = answer;
      }
      return [...pages, { lines, typed: 'LOGOFF' }, { lines: [`${user} SIGNED OFF`] }];
    },
  };
}

const amount = (random: SeededRandom): string => (random.integer(100, 999_999) / 100).toFixed(2);

export const ACCOUNTS = application('CICSA', 'ACCOUNT ENQUIRY', (random) => {
  const account = random.integer(10_000_000, 99_999_999);
  const entry = (): string => `${random.pick(['DEPOSIT ', 'CHEQUE  ', 'TRANSFER'])} ${amount(random).padStart(10)}`;
  const entries = Array.from({ length: random.integer(1, 8) }, entry);
  return [`BAL ${account}`, `ACCOUNT ${account}`, `BALANCE ${amount(random)}`, ...entries];
});

export const STOCK = application('IMSP', 'STOCK CONTROL', (random) => {
  const part = `P${random.integer(1000, 9999)}`;
  const item = random.pick(['BEARING 40MM', 'DRIVE BELT', 'GASKET SET', 'RELAY 24V']);
  return [`PART ${part}`, `${part} ${item}`, `ON HAND ${random.integer(0, 900)}`, `BIN ${random.integer(1, 60)}`];
});

export const JOBS = application('TSO', 'TIME SHARING', (random) => {
  const job = random.pick(['PAYROLL', 'BACKUP', 'LEDGER', 'REPORT']);
  const state = random.pick(['EXECUTING', 'ON OUTPUT QUEUE', 'WAITING FOR EXECUTION']);
  return [`STATUS ${job}`, `JOB ${job}(JOB0${random.integer(1000, 9999)}) ${state}`, 'READY'];
});
