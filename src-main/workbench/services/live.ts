import { z } from 'zod';
import { TERMINAL_REQUESTS } from '../../../src-shared/status/snapshot.ts';
import { examplePath, listExamples } from '../examples.ts';
import { openFile } from '../open-file.ts';
import type { Service } from '../service.ts';
import type { Parts } from '../workbench.ts';
import { fileName } from './arguments.ts';

const zlu = z.int().min(0);

export function liveService(parts: Parts): Service<'live'> {
  const { live, log } = parts;
  let logCount = log.recent().length;
  const unsubscribe = log.subscribe(() => logCount++);

  function resetCounters(which: { zlu?: number }): void {
    const mux = live.runningMux();
    for (const terminal of which.zlu === undefined ? mux.config.terminals : [{ zlu: which.zlu }]) {
      mux.resetCounters(terminal.zlu);
    }
  }

  return {
    state: () => ({ ...live.state(), logCount }),
    calls: {
      examples: { args: [], run: listExamples },
      openExample: {
        args: [fileName],
        run: async (name) => void (await openFile(parts, { path: await examplePath(name), name })),
      },
      startDemo: { args: [], run: () => live.startDemo() },
      setRecording: { args: [z.boolean()], run: (active) => live.setRecording(active) },
      request: {
        args: [zlu, z.enum(TERMINAL_REQUESTS)],
        run: (zlu, request) => live.runningMux().request(zlu, request),
      },
      resetCounters: { args: [z.object({ zlu: zlu.optional() })], run: resetCounters },
      log: {
        args: [z.int().min(0)],
        run: (from) => ({ entries: from < logCount ? log.recent().slice(from - logCount) : [], next: logCount }),
      },
    },
    close: unsubscribe,
  };
}
