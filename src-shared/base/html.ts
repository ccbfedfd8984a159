// Markup that is safe by construction: whatever is put into a template is text, unless a template made it.
import { printable } from './text.ts';

class Markup {
  constructor(readonly markup: string) {}
}
export type Html = Markup;

/** Nothing is written for `false` and `undefined`, so `${isBad && html`…`}` works. */
export type Content = Html | string | number | false | undefined | readonly Content[];

function markupOf(content: Content): string {
  if (content instanceof Markup) return content.markup;
  if (content === false || content === undefined) return '';
  if (typeof content === 'object') return content.map(markupOf).join('');
  const text = String(content).split('\n').map(printable).join('\n');
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Put values between tags or in quoted attributes, and never let one begin an `href`. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  // The source's indentation would be much of a long table's size.
  const lean = parts.map((part) => part.replace(/\n\s+/g, '\n'));
  return new Markup(lean.reduce((markup, part, i) => markup + markupOf(values[i - 1]) + part));
}
