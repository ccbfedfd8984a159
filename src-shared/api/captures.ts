// The live recording, earlier recordings and opened files, side by side.
import type { Profile } from '../decode/analyzed-frame.ts';
import type { Modulo } from '../frame/record.ts';

export interface CaptureState {
  /** Never used twice. */
  id: number;
  title: string;
  /** `live` is the live line's newest recording, running or stopped; `recording` is an earlier one. */
  kind: 'live' | 'recording' | 'file';
  ports: string[];
  /** Frames are numbered from 1. `lastFrame` is 0 while there is none. */
  firstFrame: number;
  lastFrame: number;
  badFcsCount: number;
  lostCount: number;
  /** Changes whenever rows or the timeline may have: ask for them again. */
  revision: number;
  /** The time of the first frame, from which relative times count. */
  startUs?: number;
  /** Of the newest frame. */
  modulo?: Modulo;
  profile?: Profile;
  /** From 0 to 1, while the file is being read. */
  loading?: number;
  /** What was guessed about the file. */
  notes: string[];
  /** Why the file could not be read to its end. The whole frames before that place are shown. */
  problem?: string;
  /** Of a recording. Past this size it drops its oldest eighth, and `firstFrame` moves on. */
  limitBytes?: number;
  /** An opened file is never changed, so new comments on it are lost unless all of it is exported as pcapng. */
  hasUnsavedComments?: boolean;
}

export interface CapturesSubject {
  /** Oldest first. */
  state: CaptureState[];
  calls: {
    /** Cancels the loading, if any. No file of the user's is deleted. The `live` capture cannot be closed. */
    close(captureId: number): void;
    /** Blank text removes the frame's comment. */
    setComment(captureId: number, frame: number, text: string): void;
  };
}
