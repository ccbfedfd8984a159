// zterm and zmntr run beside the mux and talk through a pair of streams, so a shell and the window get the same program.
import type { Readable, Writable } from 'node:stream';
import type { ConsoleKind } from '../../src-shared/api/consoles.ts';
import type { FileScope } from '../system/file-scope.ts';

export interface ConsoleOptions {
  kind: ConsoleKind;
  /** Keystrokes, or piped commands. When it ends, the console finishes the commands it has and exits. */
  input: Readable;
  output: Writable;
  /** A person at a terminal: line editing, history, completion and colour. */
  interactive: boolean;
  columns: number;
  /** Where the files that commands name are looked for. */
  files: FileScope;
}

export interface RunningConsole {
  /** Resolves with the exit status: for piped commands, 2 after a bad one and 1 after an undelivered message. */
  readonly exited: Promise<number>;
  /** The first cause of that status, unless it is 0. */
  readonly problem: string | undefined;
  resize(columns: number): void;
  /** As Ctrl-C: ends the running command. */
  interrupt(): void;
  close(): void;
}
