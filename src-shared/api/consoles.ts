export const CONSOLE_KINDS = ['zterm', 'zmntr'] as const;
export type ConsoleKind = (typeof CONSOLE_KINDS)[number];

export const MAX_CONSOLE_INPUT_CHARS = 65_536;

export interface ConsoleOutput {
  /** For a terminal emulator: it has escape sequences, and its lines end in CR LF. */
  text: string;
  /** The `from` to give next time. */
  next: number;
}

/** There is one console of each kind. It outlives connections, and every window shows the same one. */
export interface ConsolesSubject {
  calls: {
    /** Waits until there is output after `from`. Call it in a loop; 0 gives the scrollback. It starts the console. */
    read(kind: ConsoleKind, from: number): ConsoleOutput;
    /** Keystrokes as a terminal sends them, Ctrl-C included. */
    write(kind: ConsoleKind, keys: string): void;
    resize(kind: ConsoleKind, columns: number): void;
  };
}
