// The test tools, on a port of the live line. Runs and their results live in the engine.
import type { Fault } from '../frame/faults.ts';
import type { CaseFrame, CaseInfo, CaseResult, DeviceSettings } from '../tester/conformance.ts';
import type {
  BertOptions,
  BertResult,
  LoopbackOptions,
  ReplayOptions,
  ReplayResult,
  ScanOptions,
  ScanResult,
} from '../tester/tools.ts';

/** What each tool takes. */
export interface RunOptions {
  conformance: { device: DeviceSettings; only?: string[] };
  scan: ScanOptions;
  bert: BertOptions;
  loopback: LoopbackOptions;
  replay: Omit<ReplayOptions, 'speed'> & { captureId: number; speed?: number | 'max' };
  /** As zterm's FR takes it. */
  frame: { text: string };
}

export type RunTool = keyof RunOptions;
export type RunRequest = { [Tool in RunTool]: { tool: Tool; port: string; options: RunOptions[Tool] } }[RunTool];

/** A frame of a run, and its place in a recording, unless none that is open has it. */
export interface RunFrame extends Omit<CaseFrame, 'n'> {
  place?: { captureId: number; n: number };
}

export interface ConformanceSoFar {
  cases: Omit<CaseResult, 'frames'>[];
  total: number;
  current?: CaseInfo;
  /** Set once there is a report to save. */
  ending?: { durationMs: number; stopped?: string; leftDisconnected: boolean };
}

/** What each tool gives, while it runs and afterwards. */
export interface RunResults {
  conformance: ConformanceSoFar;
  scan: ScanResult;
  bert: BertResult;
  /** The last two are known at the end. */
  loopback: BertResult & { loop?: 'internal' | 'external'; passed?: boolean };
  replay: ReplayResult;
  frame: { frames: RunFrame[]; listenMs: number };
}

export interface RunState {
  /** Never used twice. */
  id: number;
  tool: RunTool;
  port: string;
  /** What it was asked to do, such as `Secondary C1`. */
  title: string;
  startMs: number;
  phase: 'running' | 'stopping' | 'ended';
  /** From 0 to 1. */
  done: number;
  /** Changes with the result. */
  revision: number;
  /** Why it has no result. */
  problem?: string;
}

export const REPORT_FORMATS = {
  html: { label: 'HTML report', extension: 'html', hint: 'One page to read or send, with the capture inside' },
  json: { label: 'JSON', extension: 'json', hint: 'For programs' },
  junit: { label: 'JUnit XML', extension: 'xml', hint: 'For a build server' },
  capture: { label: 'Capture', extension: 'pcapng', hint: 'The frames of this test alone, as pcapng' },
} as const;
export type ReportFormat = keyof typeof REPORT_FORMATS;

export type ReplyChoice = 'off' | 'echo' | { name: string; rules: string };

export interface TestsSubject {
  /** Oldest first. Of each tool, only the latest few are kept. */
  state: { runs: RunState[] };
  calls: {
    /** Returns the run's id at once. */
    start(request: RunRequest): number;
    /** The run ends with its result so far. */
    stop(runId: number): void;
    /** Undefined until there is something to show. */
    result(runId: number): RunResults[RunTool] | undefined;
    cases(role: DeviceSettings['role']): CaseInfo[];
    caseFrames(runId: number, caseId: string): RunFrame[];
    /** Undefined if the user cancels. `name` and `downloadUrl` are as for an export. */
    saveReport(
      runId: number,
      format: ReportFormat,
    ): { name: string; downloadUrl?: string; warning?: string } | undefined;
    injectFault(port: string, fault: Fault): void;
    /** One fault, or all of the port's. */
    clearFaults(port: string, which: { id?: number }): void;
    setReplies(zlus: number[], replies: ReplyChoice): void;
  };
}
