// Everything the window can ask for. A new subject is a file here, a file in src-main/workbench/services/ and one line.
import type { AnalysisSubject } from './analysis.ts';
import type { CapturesSubject } from './captures.ts';
import type { ConfigurationSubject } from './configuration.ts';
import type { ConsolesSubject } from './consoles.ts';
import type { FilesSubject } from './files.ts';
import type { LiveSubject } from './live.ts';
import type { PortsSubject } from './ports.ts';
import type { TestsSubject } from './tests.ts';
import type { TraceSubject } from './trace.ts';

/** Each has `calls`, and may have `state`. All of it travels as JSON, so an optional argument is a key of an object. */
export interface Subjects {
  analysis: AnalysisSubject;
  captures: CapturesSubject;
  configuration: ConfigurationSubject;
  consoles: ConsolesSubject;
  files: FilesSubject;
  live: LiveSubject;
  ports: PortsSubject;
  tests: TestsSubject;
  trace: TraceSubject;
}

export type SubjectName = keyof Subjects;

type Remote<Calls> = {
  [Name in keyof Calls]: Calls[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Result>
    : never;
};

/** `await api.trace.rows(…)`. A call that fails rejects with an Error whose message is meant for the user. */
export type Api = { [Name in SubjectName]: Remote<Subjects[Name]['calls']> };

/** Pushed at once on connecting, and then at most ten times a second. */
export type WorkbenchState = {
  [Name in SubjectName as Subjects[Name] extends { state: unknown } ? Name : never]: Subjects[Name] extends {
    state: infer State;
  }
    ? State
    : never;
};

/** What the engine calls in the window. It sends no more until this is answered, so a slow window skips states. */
export interface WindowCalls {
  stateChanged(changed: Partial<WorkbenchState>): void;
}
