// Opening and exporting. The calls are the same on the desktop and in a browser; the host supplies the places.
import type { Profile } from '../decode/analyzed-frame.ts';
import type { ExportFormatName, FrameRange } from '../decode/export-formats.ts';
import type { ReadFacts, ReadSettings } from '../frame/reading.ts';
import type { Modulo } from '../frame/record.ts';

/** The engine takes it in one message, during which no station answers. */
export const MAX_CONTENT_BYTES = 8 * 1024 * 1024;

export type FileSource =
  /** The desktop's Open dialog. */
  | { from: 'dialog' }
  /** A browser's upload: see web.ts. */
  | { from: 'upload'; upload: string }
  /** Any path on the desktop; in a browser, a name inside the recordings folder. */
  | { from: 'name'; name: string }
  /** What the desktop has no path for: pasted text, or an attachment dragged out of a mail. */
  | { from: 'content'; name: string; base64: string };

export type Opened =
  /** It has replaced the live line. */
  | { kind: 'configuration' }
  /** It has joined the others, and may still be loading. */
  | { kind: 'capture'; captureId: number }
  /** It is a WaitingFile now. */
  | { kind: 'waiting'; id: number };

/** What the user has said about a file. Whatever is left out is guessed. */
export interface ReadChoices extends ReadSettings {
  modulo?: Modulo;
  profile?: Profile;
}

export interface Reading {
  choices: ReadChoices;
  /** Absent until the reading has ended, and where even the format is unknown. */
  facts?: ReadFacts;
}

/** A file that is not opened until the user has answered, with `proceed` or `abandon`. */
export type WaitingFile = { id: number; title: string } & (
  | { reason: 'stops-real-line' }
  /** No frame could be read from it. Other choices may do better. */
  | { reason: 'unread'; problem: string }
);

/** Work that can be cancelled, with its progress from 0 to 1. */
export interface Progress {
  name: string;
  done: number;
}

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
  path: string;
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
    /** The files that are being read. `captureId` comes with the first frame. */
    reading: (Progress & { id: number; captureId?: number })[];
    /** Oldest first. */
    waiting: WaitingFile[];
    exporting?: Progress;
    /** How an export ended after the window that asked for it had gone. It stays until `acknowledgeExport`. */
    missedExport?: Exported | { problem: string };
    /** The capture that was last opened or started, by whatever means. When it changes, show it. */
    newestCaptureId?: number;
    /** Newest first. Each is offered at every start, until it is recovered or dismissed. */
    unfinished: UnfinishedRecordingState[];
  };
  calls: {
    /** Undefined if the user cancels. */
    open(source: FileSource): Opened | undefined;
    /** The frames so far stay on show. `id` is from the state's `reading`. */
    cancelReading(id: number): void;
    /** Starts a waiting configuration, or tries an unread file again. If that fails, the file goes on waiting. */
    proceed(id: number, choices: ReadChoices): Opened | undefined;
    abandon(id: number): void;
    howRead(file: { captureId: number } | { waitingId: number }): Reading;
    /** A new capture takes the place of the old, which stays if no frame can be read. Unsaved comments are lost. */
    reread(captureId: number, choices: ReadChoices): Opened | undefined;
    /** The paths that were last opened and that this window may reach, newest first. */
    recent(): string[];
    clearRecent(): void;
    /** Undefined if the user cancels. */
    export(request: ExportRequest): Exported | undefined;
    cancelExport(): void;
    acknowledgeExport(): void;
    /** What the recordings folder holds, newest first. Open one by its path, with `from: 'name'`. */
    recordings(): RecordingFile[];
    /** Opens all the files of an unfinished recording as one capture. */
    recover(name: string): Opened | undefined;
    /** Its files stay in the recordings folder, until newer recordings need the room. */
    dismiss(name: string): void;
  };
}
