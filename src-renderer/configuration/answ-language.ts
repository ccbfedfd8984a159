// Colours for `.answ` text. The classes are styled in editor.css.
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from '@codemirror/language';
import { tags } from '@lezer/highlight';
import { KEYWORDS } from '../../src-shared/config/grammar.ts';
import { parseNumber } from '../../src-shared/config/numbers.ts';
import { HEADINGS } from '../../src-shared/config/parse.ts';

const STYLES = new Map([
  ...HEADINGS.map((word) => [word.toLowerCase(), 'heading'] as const),
  ...KEYWORDS.map((word) => [word.toLowerCase(), 'keyword'] as const),
]);

function token(stream: StringStream, state: { inComment: boolean }): string | null {
  if (state.inComment || stream.match('/*')) {
    state.inComment = !stream.match(/^.*?\*\//);
    if (state.inComment) stream.skipToEnd();
    return 'comment';
  }
  if ((stream.sol() && stream.match(/^\s*[*;].*/)) || stream.match(/^\/\/.*/)) return 'comment';
  if (stream.match(/^"[^"]*"?|^'[^']*'?/)) return 'string';
  if (stream.match(/^#\w*/)) return 'meta';
  if (!stream.eatWhile(/[\w.$-]/)) return (stream.next(), null);
  const word = stream.current().toLowerCase();
  return STYLES.get(word) ?? (parseNumber(word) === undefined ? null : 'number');
}

const NAMES = ['comment', 'string', 'meta', 'heading', 'keyword', 'number'] as const;

export const answLanguage = [
  StreamLanguage.define({ startState: () => ({ inComment: false }), token }),
  syntaxHighlighting(HighlightStyle.define(NAMES.map((name) => ({ tag: tags[name], class: `answ-${name}` })))),
];
