export interface MenuItem {
  label: string;
  /** A second line that says what the choice gives. */
  hint?: string;
  /** Its shortcut. */
  keys?: string;
  /** Makes it a choice, with room for a tick. */
  checked?: boolean;
  disabled?: boolean;
  run(): unknown;
}

export interface MenuGroup {
  heading?: string;
  items: MenuItem[];
}

/** A closing menu hands the focus back, which it must not do if the choice has put the focus somewhere. */
export function keepMovedFocus(event: Event): void {
  if (document.activeElement?.matches('input, textarea')) event.preventDefault();
}
