// The engine's side of one subject of the API.
import type { z } from 'zod';
import type { SubjectName, Subjects } from '../../src-shared/api/subjects.ts';
import type { WindowHost } from './host.ts';

/** The window that made a call. */
export interface Caller {
  host: WindowHost;
  /** Aborts when it disconnects. */
  gone: AbortSignal;
}

export interface Call<Args extends unknown[] = unknown[], Result = unknown> {
  /** One schema for each argument. `run` sees only what passed. */
  args: { [Index in keyof Args]: z.ZodType<Args[Index]> };
  run(this: void, ...args: [...Args, Caller]): Result | Promise<Result>;
}

type Calls<Contract> = {
  [Name in keyof Contract]: Contract[Name] extends (...args: infer Args) => infer Result ? Call<Args, Result> : never;
};

/** `state` is asked for ten times a second while a window is connected, and sent when it differs. */
export type Service<Name extends SubjectName> = {
  calls: Calls<Subjects[Name]['calls']>;
  close?(): void | Promise<void>;
} & (Subjects[Name] extends { state: infer State } ? { state(): State } : { state?: never });

export type Services = { [Name in SubjectName]: Service<Name> };
