import { computed, ref, watchSyncEffect } from 'vue';
import type { Severity } from '../../src-shared/decode/findings.ts';
import { remembered } from '../state/remembered.ts';

/** The values of `data-tone`. */
export type Tone = Severity | 'good' | 'neutral';

const darkScheme = matchMedia('(prefers-color-scheme: dark)');
const isSystemDark = ref(darkScheme.matches);
darkScheme.addEventListener('change', () => (isSystemDark.value = darkScheme.matches));

export const themeChoice = remembered<'system' | 'light' | 'dark'>('theme', 'system');
const scheme = computed(() =>
  themeChoice.value === 'dark' || (themeChoice.value !== 'light' && isSystemDark.value) ? 'dark' : 'light',
);
watchSyncEffect(() => (document.documentElement.dataset.theme = scheme.value));

/** A token of tokens.css, for what CSS cannot style. An effect that reads one runs again when the theme changes. */
export function token(name: string): string {
  void scheme.value;
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
