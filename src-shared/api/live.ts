// The live line: the demo, or a configuration that was opened.
import type { LogEntry, MuxSnapshot, TerminalRequest } from '../status/snapshot.ts';

export interface Recording {
  /** False after Stop. The line runs on, and the frames so far stay on show. */
  active: boolean;
  /** The capture that it fills. Each start of recording makes a new one. */
  captureId: number;
  /** How long it has run, in whole seconds. */
  seconds: number;
  /** The file being written. The demo's is not kept, and has none. */
  path?: string;
  /** Why it cannot be written, such as a full disk. */
  problem?: string;
}

export interface LiveState {
  /** `Demo line (emulated)`, `Live line`, or the configuration's file name, then `(changed)` once it differs. */
  title: string;
  demo: boolean;
  /** Absent while no mux runs; `problem` then says why. */
  mux?: MuxSnapshot;
  problem?: string;
  recording?: Recording;
  /** How many entries the log has ever had. */
  logCount: number;
}

export interface Example {
  /** Its file name. */
  name: string;
  title: string;
}

export interface ShownLogEntry extends LogEntry {
  /** It tells of something that failed or was lost. */
  trouble: boolean;
}

export interface LiveSubject {
  state: LiveState;
  calls: {
    examples(): Example[];
    /** Replaces the live line. If the configuration has errors, it rejects with one a line and nothing changes. */
    openExample(name: string): void;
    startDemo(): void;
    setRecording(active: boolean): void;
    request(zlu: number, request: TerminalRequest): void;
    /** Of each terminal of the port. */
    requestOfPort(port: string, request: TerminalRequest): void;
    /** Of one terminal, of a port's, or of all. */
    resetCounters(which: { zlu?: number; port?: string }): void;
    /** The entries that are still held after the first `from`, and the `from` to give next time. */
    log(from: number): { entries: ShownLogEntry[]; next: number };
  };
}
