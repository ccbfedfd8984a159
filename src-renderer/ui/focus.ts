/** Gives the focus to the element with this id if nothing has it, as when what had it has just gone. */
export function restoreFocus(id: string): void {
  if (document.activeElement === document.body) document.getElementById(id)?.focus();
}
