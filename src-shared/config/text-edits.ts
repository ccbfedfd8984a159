// Changes to the values and statements of an `.answ` text that leave every other character where it is.
import { quoted } from './format.ts';
import type { Statement } from './statement-reader.ts';

export type Value = Statement['values'][number];

interface Edit {
  from: number;
  to: number;
  insert: string;
}

const COMMENTS_TO_LINE_END = /(?:[^\S\r\n]|[,:]|\/\*(?:(?!\*\/)[^])*\*\/|\/\/.*)*(?=[\r\n]|$)/y;
const BLANKS_TO_NEXT_LINE = /[^\S\r\n]*(?:\r\n?|\n|$)/y;

/** Every place refers to the text as it was parsed, whatever has been changed since. */
export class TextEdits {
  private readonly edits: Edit[] = [];
  private readonly newValues = new Map<Statement, Map<Value, string>>();
  private readonly lineEnd: string;

  constructor(private readonly text: string) {
    this.lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  }

  setValue(statement: Statement, value: Value, written: string): void {
    this.newValues.set(statement, (this.newValues.get(statement) ?? new Map<Value, string>()).set(value, written));
  }

  /** Puts lines below a statement and its comment, indented as `model` is and then by `deeper`. */
  addBelow(statement: Statement, lines: readonly string[], deeper = '', model = statement): void {
    const end = statement.span.offset + statement.span.length;
    const { offset, column } = model.span;
    const indent = /^[ \t]*/.exec(this.text.slice(offset - column + 1, offset))![0] + deeper;
    const comments = this.matchAt(COMMENTS_TO_LINE_END, end);
    const insert = lines.map((line) => this.lineEnd + indent + line).join('');
    const from = end + (comments?.length ?? 0);
    this.edits.push({ from, to: from, insert: comments === undefined ? insert + this.lineEnd : insert });
  }

  /** Its line goes too, unless a comment or another statement shares it. */
  remove({ span }: Statement): void {
    const end = span.offset + span.length;
    const lineStart = span.offset - span.column + 1;
    const rest = this.matchAt(BLANKS_TO_NEXT_LINE, end);
    if (rest === undefined || lineStart === 0 || this.text.slice(lineStart, span.offset).trim() !== '') {
      this.edits.push({ from: span.offset, to: end, insert: '' });
      return;
    }
    // The line end before it goes, so that lines added below it or below its neighbour still start a line.
    const from = lineStart - (this.text.startsWith('\r\n', lineStart - 2) ? 2 : 1);
    this.edits.push({ from, to: end + rest.replace(/[\r\n]+$/, '').length, insert: '' });
  }

  result(): string {
    const edits = [
      ...[...this.newValues].flatMap(([statement, values]) => valueEdits(statement, values)),
      ...this.edits,
    ];
    let [text, done] = ['', 0];
    for (const { from, to, insert } of edits.sort((one, other) => one.from - other.from || one.to - other.to)) {
      text += this.text.slice(done, from) + insert;
      done = Math.max(done, to);
    }
    return text + this.text.slice(done);
  }

  private matchAt(pattern: RegExp, offset: number): string | undefined {
    pattern.lastIndex = offset;
    return pattern.exec(this.text)?.[0];
  }
}

export function asWritten({ kind, text }: Value): string {
  return kind === 'word' ? text : quoted(text);
}

/** A use of a macro gives way to all its values. Its definition stays, since other statements may use it. */
function valueEdits({ values }: Statement, changed: Map<Value, string>): Edit[] {
  const spans = new Map([...changed.keys()].map(({ span }) => [span.offset, span]));
  return [...spans.values()].map(({ offset, length }) => ({
    from: offset,
    to: offset + length,
    insert: values
      .filter(({ span }) => span.offset === offset)
      .map(
        (value, index) =>
          (index === 0 ? '' : value.name === 'port' ? ':' : ' ') + (changed.get(value) ?? asWritten(value)),
      )
      .join(''),
  }));
}
