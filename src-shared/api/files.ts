// Opening and exporting. The calls are the same on the desktop and in a browser; the host supplies the places.
import type { ExportFormatName, FrameRange } from '../decode/export-formats.ts';

export type FileSource =
  /** The desktop's Open dialog. */
  | { from: 'dialog' }
  /** A browser's upload: see web.ts. */
  | { from: 'upload'; upload: string }
  /** Any path on the desktop; in a browser, a name inside the recordings folder. */
  | { from: 'name'; name: string };

/** A configuration replaces the live line. A capture joins the others, and may still be loading. */
export type Opened = { kind: 'configuration' } | { kind: 'capture'; captureId: number };

/** It takes the frames that pass all of `port`, `filter` and `frames`. */
export interface ExportRequest {
  captureId: number;
  format: ExportFormatName;
  port?: string;
  filter?: string;
  frames?: FrameRange[];
}

export interface Exported {
  /** The path on the desktop; the file name in a browser. */
  name: string;
  frames: number;
  /** What the export lacks, where that could mislead. Each is a sentence. */
  warnings: string[];
  /** In a browser, the address to download it from, token included. */
  downloadUrl?: string;
}

export interface RecordingFile {
  name: string;
  bytes: number;
  modifiedMs: number;
}

/** A recording that a crash cut off. It is whole up to its last second. */
export interface UnfinishedRecordingState {
  name: string;
  bytes: number;
  /** When it was last written to. */
  endMs: number;
}

export interface FilesSubject {
  state: {
    /** The export that is running, with its progress from 0 to 1. */
    exporting?: { name: string; done: number };
    /** The capture that was last opened or started, by whatever means. When it changes, show it. */
    newestCaptureId?: number;
    /** Newest first. Each is offered at every start, until it is recovered or dismissed. */
    unfinished: UnfinishedRecordingState[];
  };
  calls: {
    /** Undefined if the user cancels. */
    open(source: FileSource): Opened | undefined;
    /** Undefined if the user cancels. */
    export(request: ExportRequest): Exported | undefined;
    cancelExport(): void;
    /** What the recordings folder holds, newest first. Open one by `name`, with `from: 'name'`. */
    recordings(): RecordingFile[];
    /** Opens all the files of an unfinished recording as one capture. */
    recover(name: string): Opened;
    /** Its files stay in the recordings folder, until newer recordings need the room. */
    dismiss(name: string): void;
  };
}
