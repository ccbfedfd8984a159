// Turns a request into work on a port of the live line.
import type { RunOptions, RunRequest } from '../../../src-shared/api/tests.ts';
import { hexByte } from '../../../src-shared/base/hex.ts';
import { counted } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { whyUnsuitable } from '../../../src-shared/tester/suitability.ts';
import type { BertOptions, BertResult, ReplayResult, ScanResult } from '../../../src-shared/tester/tools.ts';
import { bert } from '../../tester/bert/bert.ts';
import { loopbackTest } from '../../tester/bert/loopback.ts';
import { replay } from '../../tester/replay/replay.ts';
import { scan } from '../../tester/scan.ts';
import type { ToolRun } from '../../tester/tool-run.ts';
import type { Parts } from '../workbench.ts';
import type { Bench } from './bench.ts';
import { conformanceJob } from './conformance.ts';
import { handFrameJob } from './hand-frame.ts';
import type { Job } from './runs.ts';

export function jobFor({ live, captures }: Parts, { tool, port, options }: RunRequest): Job {
  const mux = live.runningMux();
  const tools = mux.portTools(port);
  const { ports, terminals } = mux.snapshot();
  const snapshot = ports.find(({ config }) => config.name === port)!;
  const cause = whyUnsuitable(tool, snapshot, terminals);
  if (cause) throw new UserError(cause);
  // Only the far end can bring up a line that listens.
  const upWithinMs = /^listen:/i.test(snapshot.config.lines[0] ?? '') ? Infinity : undefined;
  const bench: Bench = { mux, port, tools, captures, upWithinMs };

  switch (tool) {
    case 'conformance':
      return conformanceJob(bench, options);
    case 'frame':
      return handFrameJob(bench, options.text);
    case 'replay':
      return replayJob(bench, options);
    case 'scan': {
      const adapter = tools.lend('a scan', 'command');
      const title = options.addresses ? counted(options.addresses.length, 'address', 'addresses') : 'Every address';
      return toolJob<ScanResult>(bench, title, (run) => scan(adapter, options, run));
    }
    case 'bert': {
      const adapter = tools.lend('a bit error rate test', options.target === 'loopback' ? undefined : 'command');
      return toolJob<BertResult>(bench, bertTitle(options), (run) => bert(adapter, options, run));
    }
    case 'loopback': {
      const adapter = tools.lend('a loopback test');
      return toolJob<BertResult>(bench, snapshot.description, (run) => loopbackTest(adapter, options, run));
    }
  }
}

function toolJob<Result>(
  { mux, upWithinMs }: Bench,
  title: string,
  start: (run: ToolRun<Result>) => Promise<Result>,
  ...endings: AbortSignal[]
): Job<Result> {
  return {
    title,
    work: (signal, onProgress) =>
      start({ clock: mux.clock, upWithinMs, onProgress, signal: AbortSignal.any([signal, mux.closing, ...endings]) }),
  };
}

function bertTitle({ target, internalLoop }: BertOptions): string {
  if (target !== 'loopback') return `To secondary ${hexByte(target)}`;
  return internalLoop ? 'Inside the adapter' : 'Round a loop';
}

function replayJob(bench: Bench, { captureId, speed, ...rest }: RunOptions['replay']): Job<ReplayResult> {
  const { capture, facts, closed } = bench.captures.get(captureId);
  if (facts.loading !== undefined) throw new UserError(`${facts.title} is still being read; replay it after that`);
  const adapter = bench.tools.lend('a replay', rest.side);
  const options = { ...rest, speed: speed === 'max' ? Infinity : speed };
  return toolJob(bench, `${facts.title}, as ${rest.as}`, (run) => replay(adapter, capture, options, run), closed);
}
