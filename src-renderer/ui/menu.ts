export interface MenuItem {
  label: string;
  /** A second line that says what the choice gives. */
  hint?: string;
  run(): unknown;
}

export interface MenuGroup {
  heading?: string;
  items: MenuItem[];
}
