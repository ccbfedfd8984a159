// The page that every report is written in: one file, with no script and nothing fetched.
import { type Content, type Html, html } from './html.ts';

export type Tone = 'good' | 'warning' | 'error' | 'note';

export interface ReportPage {
  title: string;
  /** Under the title: what was examined, when and by what. */
  subtitle: Content;
  /** The style sheet knows these classes: card, mono, muted, number, nowrap, command, response, each Tone. */
  body: Content;
}

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

const STYLE = `
:root { color-scheme: light dark; --page: #fff; --panel: #f6f8fa; --rule: #d8dee6; --text: #1b2430; --muted: #535f6e;
  --link: #0a58c2; --response: #066a55; --good: #116b32; --good-fill: #d9f3e1; --warning: #835200;
  --warning-fill: #fff4d9; --error: #b31d28; --error-fill: #fde6e7; --note-fill: #e7effa }
@media screen and (prefers-color-scheme: dark) {
  :root { --page: #12161d; --panel: #1a202a; --rule: #313a48; --text: #dfe5ee; --muted: #98a4b5; --link: #7ab8ff;
    --response: #68dbb8; --good: #5bdc97; --good-fill: #173d2b; --warning: #f2b94f; --warning-fill: #2b2416;
    --error: #ff8b8b; --error-fill: #3a1c21; --note-fill: #1b2738 }
}
* { box-sizing: border-box; print-color-adjust: exact }
body { max-width: 1120px; margin: 0 auto; padding: 32px 24px 64px; background: var(--page); color: var(--text);
  font: 14px/1.5 system-ui, sans-serif; overflow-wrap: break-word }
h1 { margin: 0; font-size: 26px; line-height: 1.25 }
h2 { margin: 36px 0 12px; padding-bottom: 6px; border-bottom: 1px solid var(--rule); font-size: 19px }
h3 { margin: 16px 0 6px; font-size: 15px }
p { margin: 6px 0 }
a { color: var(--link) }
summary { cursor: pointer }
table { width: 100%; margin: 8px 0; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: 3px 8px; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top }
th { color: var(--muted); font-size: 12px; font-weight: 600; vertical-align: bottom }
.mono, code, pre { font-family: ui-monospace, Consolas, monospace; font-size: 12px }
pre { margin: 4px 0; white-space: pre-wrap }
.number { text-align: right }
td.number, .nowrap { white-space: nowrap }
.muted { color: var(--muted) }
.command { color: var(--link) }
.response { color: var(--response) }
.good { --tone: var(--good); --fill: var(--good-fill) }
.warning { --tone: var(--warning); --fill: var(--warning-fill) }
.error { --tone: var(--error); --fill: var(--error-fill) }
.note { --tone: var(--link); --fill: var(--note-fill) }
.card { margin: 14px 0; padding: 12px 16px; border: 1px solid var(--rule); border-left: 4px solid var(--tone, var(--rule));
  border-radius: 6px; background: var(--panel) }
.card > :first-child { margin-top: 0 }
.badge { display: inline-block; padding: 1px 9px; border-radius: 10px; background: var(--fill); color: var(--tone);
  font-size: 12px; font-weight: 600; white-space: nowrap }
tr:is(.good, .warning, .error, .note) { background: var(--fill) }
:target { outline: 2px solid var(--link); scroll-margin-top: 30vh }
.facts { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: 2px 20px; margin: 14px 0 }
.facts dt { color: var(--muted) }
.facts dd { margin: 0 }
@media print {
  body { max-width: none; padding: 0; font-size: 11px }
  table, th, .mono, code, pre { font-size: 9px }
  tr, .card { break-inside: avoid }
  h2, h3 { break-after: avoid }
  a { color: inherit; text-decoration: none }
}`;

export function badge(tone: Tone, label: Content): Html {
  return html`<span class="badge ${tone}">${label}</span>`;
}

/** Labels with their values. A row whose value is undefined is left out. */
export function factList(facts: readonly (readonly [label: string, value: Content])[]): Html {
  const known = facts.filter(([, value]) => value !== undefined);
  // prettier-ignore
  return html`<dl class="facts">${known.map(([label, value]) => html`<dt>${label}</dt><dd>${value}</dd>`)}</dl>`;
}

/** The text of the whole file. */
export function reportPage({ title, subtitle, body }: ReportPage): string {
  const content = html`<header>
      <h1>${title}</h1>
      <p class="muted">${subtitle}</p>
    </header>
    <main>${body}</main>`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
${html`<title>${title}</title>`.markup}
<style>${STYLE}
</style>
</head>
<body>
${content.markup}
</body>
</html>
`;
}
