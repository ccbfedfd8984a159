import { ref } from 'vue';
import type { Severity } from '../../src-shared/decode/findings.ts';

/** The values of `data-tone`. */
export type Tone = Severity | 'good' | 'neutral';

const darkScheme = matchMedia('(prefers-color-scheme: dark)');
const scheme = ref(darkScheme.matches);
darkScheme.addEventListener('change', () => (scheme.value = darkScheme.matches));

/** A token of tokens.css, for what CSS cannot style. An effect that reads one runs again when the theme changes. */
export function token(name: string): string {
  void scheme.value;
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
