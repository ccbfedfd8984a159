// The live line's configuration as `.answ` text. The window parses what is typed, and asks here for what it cannot know.
import type { Source } from '../config/lexer.ts';
import type { MuxConfig } from '../config/model.ts';

/** So that the text fits in one message. */
export const MAX_EDITED_CHARACTERS = 300_000;

export interface ConfigText {
  /** Names the file that the text began as, from which its includes are found. */
  originId: number;
  name: string;
  /** Its lines end in LF. */
  text: string;
}

export interface RunningConfig extends ConfigText {
  config: MuxConfig;
  revision: number;
}

export interface ConfigurationSubject {
  state: {
    /** Changes with the running configuration's text. */
    revision: number;
    /** The file that last could not be started. When it changes, show it. */
    refusedId?: number;
  };
  calls: {
    running(): RunningConfig | undefined;
    refused(): ConfigText | undefined;
    include(originId: number, name: string, fromFile: string): Source;
    /** For each LINE of one configuration, what is wrong with it; or an empty text. */
    checkLines(lines: string[]): string[];
    /** Changes only the ports that differ, and enables new terminals. If it fails, the old set-up runs on. */
    apply(originId: number, text: string): { captureId: number };
    /** Undefined if the user cancels. `name` is the path on the desktop. */
    save(originId: number, text: string): { name: string; downloadUrl?: string } | undefined;
  };
}
