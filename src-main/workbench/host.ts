import type { FileScope } from '../system/file-scope.ts';

export interface FileToOpen {
  path: string;
  /** What the user calls it, where the path is only a temporary one. */
  name?: string;
  /** Called once the file is no longer needed. */
  release?(): Promise<void>;
}

export interface SaveSuggestion {
  name: string;
  /** The format in words, and its extension without a dot, for a dialog's filter. */
  label: string;
  extension: string;
}

export interface PlaceToSave {
  path: string;
  /** Called if the file was written. Gives the address from which a browser fetches it. */
  offerDownload?(): string;
}

/** How one window's user reaches files. A choice is undefined if the user cancels. */
export interface WindowHost {
  files: FileScope;
  /** `upload` names what a browser has sent; the desktop shows a dialog instead. */
  chooseOpen(upload?: string): Promise<FileToOpen | undefined>;
  chooseSave(suggestion: SaveSuggestion): Promise<PlaceToSave | undefined>;
}
