import { expect, test } from 'vitest';
import { html } from '../../src-shared/base/html.ts';
import { badge, factList, reportPage } from '../../src-shared/base/report-page.ts';

test('values stay text, between tags and in attributes', () => {
  const text = `<b a="1">&'\x1b\u202e`;
  const escaped = '&#60;b a=&#34;1&#34;&#62;&#38;&#39;\\x1B\\u202E';
  expect(html`<i title="${text}">${text}</i>`.markup).toBe(`<i title="${escaped}">${escaped}</i>`);
});

test('templates nest, lists are joined, and false and undefined write nothing', () => {
  expect(html`<p>${[html`<b>${0}</b>`, false, undefined, ['<']]}</p>`.markup).toBe('<p><b>0</b>&#60;</p>');
});

test('a page forbids scripts and outside resources', () => {
  const facts = factList([
    ['Result', badge('good', 'Passed')],
    ['Unknown', undefined],
  ]);
  const page = reportPage({ title: '</title><script>', subtitle: '', body: facts });
  expect(page).toContain(`content="default-src 'none';`);
  expect(page).toContain('<dd><span class="badge good">Passed</span></dd></dl>');
  expect(page).not.toContain('<script');
});
