// Key combinations, written as `Ctrl+Alt+C`. On a Mac, Command stands for Ctrl.
export const IS_MAC = navigator.userAgent.includes('Mac');

const ARROWS: Partial<Record<string, string>> = { ArrowLeft: '←', ArrowRight: '→', ArrowUp: '↑', ArrowDown: '↓' };

/** Empty where AltGr is typing a character, which Windows reports as Ctrl+Alt. */
export function combinationOf(event: KeyboardEvent): string {
  // The browser's autofill sends a keydown that has no key.
  if (!event.key || (!IS_MAC && event.getModifierState('AltGraph'))) return '';
  const isControl = IS_MAC ? event.metaKey : event.ctrlKey;
  // Option and non-Latin layouts turn a letter into something else, so the key's place decides.
  const placed = /^[ -~]+$/.test(event.key) ? undefined : /^(?:Key|Digit)(.)$/.exec(event.code)?.[1];
  const key = placed ?? ARROWS[event.key] ?? (event.key.length === 1 ? event.key.toUpperCase() : event.key);
  // Some layouts need Shift to type a slash or a digit at all.
  const isShifted = event.shiftKey && !/^[/\d]$/.test(key);
  return [isControl && 'Ctrl', event.altKey && 'Alt', isShifted && 'Shift', key].filter(Boolean).join('+');
}

export function keyLabel(combination: string): string {
  return IS_MAC ? combination.replace('Ctrl', '⌘').replace('Alt', '⌥') : combination;
}
