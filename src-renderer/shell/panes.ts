import { nextTick } from 'vue';

/** What takes the focus in each part of the window, in the order that F6 visits them. */
const STOPS = [
  '#filter',
  'nav button',
  '[aria-label="Views"] [aria-selected="true"]',
  '#trace-rows',
  '#frame-fields',
  '[aria-label="Consoles"] [aria-selected="true"]',
];

/** Waits for the element to be drawn, if need be. */
export async function focusOn(id: string): Promise<void> {
  await nextTick();
  const element = document.getElementById(id);
  element?.focus();
  if (element instanceof HTMLInputElement) element.select();
}

/** Also the way out of a console or an editor, which keep Tab for themselves. */
export function focusNextPane(forward: boolean): void {
  const stops = STOPS.flatMap((selector) => document.querySelector<HTMLElement>(selector) ?? []);
  if (!forward) stops.reverse();
  const onward = forward ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
  const next = stops.find((stop) => (document.activeElement?.compareDocumentPosition(stop) ?? 0) & onward);
  (next ?? stops[0])?.focus();
}
