import { z } from 'zod';
import type { ShownLogEntry } from '../../../src-shared/api/live.ts';
import { describeStatus } from '../../../src-shared/status/codes.ts';
import { type LogEntry, TERMINAL_REQUESTS } from '../../../src-shared/status/snapshot.ts';
import { LOG_MESSAGES } from '../../mux/log.ts';
import { examplePath, listExamples } from '../examples.ts';
import type { Service } from '../service.ts';
import type { Parts } from '../workbench.ts';
import { fileName } from './arguments.ts';

const zlu = z.int().min(0);

const TROUBLE_NUMBERS: number[] = (
  [
    'lineDown',
    'framesLost',
    'terminalStatus',
    'notDelivered',
    'noReceiver',
    'unread',
    'queueOverrun',
    'failure',
  ] as const
).map((name) => LOG_MESSAGES[name].number);

function isTrouble({ number, text }: LogEntry): boolean {
  return TROUBLE_NUMBERS.includes(number) && text !== describeStatus('IO_DSBL');
}

export function liveService(parts: Parts): Service<'live'> {
  const { live, log } = parts;
  let logCount = log.recent().length;
  const unsubscribe = log.subscribe(() => logCount++);

  function zlusOf(port: string | undefined): number[] {
    const { terminals } = live.runningMux().config;
    return terminals.filter((terminal) => terminal.port === (port ?? terminal.port)).map(({ zlu }) => zlu);
  }

  function resetCounters({ zlu, port }: { zlu?: number; port?: string }): void {
    for (const each of zlu === undefined ? zlusOf(port) : [zlu]) live.runningMux().resetCounters(each);
  }

  function entriesFrom(from: number): ShownLogEntry[] {
    const entries = from < logCount ? log.recent().slice(from - logCount) : [];
    return entries.map((entry) => ({ ...entry, trouble: isTrouble(entry) }));
  }

  return {
    state: () => ({ ...live.state(), logCount }),
    calls: {
      examples: { args: [], run: listExamples },
      openExample: {
        args: [fileName],
        run: async (name) => parts.configFiles.open({ path: await examplePath(name), name }, undefined),
      },
      startDemo: { args: [], run: () => live.startDemo() },
      setRecording: { args: [z.boolean()], run: (active) => live.setRecording(active) },
      request: {
        args: [zlu, z.enum(TERMINAL_REQUESTS)],
        run: (zlu, request) => live.runningMux().request(zlu, request),
      },
      requestOfPort: {
        args: [z.string(), z.enum(TERMINAL_REQUESTS)],
        run: (port, request) => zlusOf(port).forEach((zlu) => live.runningMux().request(zlu, request)),
      },
      resetCounters: { args: [z.object({ zlu: zlu.optional(), port: z.string().optional() })], run: resetCounters },
      log: {
        args: [z.int().min(0)],
        run: (from) => ({ entries: entriesFrom(from), next: logCount }),
      },
    },
    close: unsubscribe,
  };
}
