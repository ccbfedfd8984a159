import { z } from 'zod';
import {
  type FilterMistake,
  MAX_EXPANDED_FOLDS,
  MAX_ROWS_PER_CALL,
  MAX_SEARCH_CHARACTERS,
  MAX_TIMELINE_BUCKETS,
  SEARCH_KINDS,
} from '../../../src-shared/api/trace.ts';
import { FilterError, compileFilter } from '../../../src-shared/decode/filter/compile.ts';
import type { Service } from '../service.ts';
import { frameBytes } from '../trace/frame-bytes.ts';
import { detailOf } from '../trace/frame-row.ts';
import { searchFrames } from '../trace/search.ts';
import { uncover } from '../trace/uncover.ts';
import type { Parts } from '../workbench.ts';
import { captureId, frameNumber, selection } from './arguments.ts';

const view = z.object({
  captureId,
  ...selection,
  foldIdle: z.boolean(),
  expanded: z.array(frameNumber).max(MAX_EXPANDED_FOLDS).optional(),
});

const search = z.union([
  z.object({ by: z.enum(SEARCH_KINDS), text: z.string().min(1).max(MAX_SEARCH_CHARACTERS) }),
  z.object({ by: z.literal('finding') }),
]);

function checkFilter(text: string): FilterMistake | undefined {
  try {
    compileFilter(text);
    return undefined;
  } catch (error) {
    if (!(error instanceof FilterError)) throw error;
    return { message: error.problem, column: error.column, length: error.length };
  }
}

export function traceService({ captures }: Parts): Service<'trace'> {
  return {
    calls: {
      checkFilter: { args: [z.string()], run: checkFilter },
      rows: {
        args: [view, z.union([z.int().min(0), z.literal('end')]), z.int().min(0).max(MAX_ROWS_PER_CALL)],
        run: (view, first, count) => captures.get(view.captureId).trace(view).rows(view, first, count),
      },
      rowOf: {
        args: [view, frameNumber],
        run: (view, frame) => captures.get(view.captureId).trace(view).rowOf(view, frame),
      },
      uncover: { args: [view, frameNumber], run: (view, frame) => uncover(captures.get(view.captureId), view, frame) },
      detail: { args: [captureId, frameNumber], run: (id, frame) => detailOf(captures.get(id).capture, frame) },
      search: {
        args: [view, search, z.object({ from: frameNumber, to: frameNumber })],
        run(view, search, stretch) {
          const { capture, closed } = captures.get(view.captureId);
          return searchFrames(capture, view, search, stretch, closed);
        },
      },
      bytes: {
        args: [view, z.object({ first: frameNumber, last: frameNumber })],
        run(view, span) {
          const { capture, closed } = captures.get(view.captureId);
          return frameBytes(capture, view, span, closed);
        },
      },
      addresses: {
        args: [captureId],
        run(id) {
          const { ports } = captures.get(id).capture.statistics();
          const addresses = ports.flatMap(({ stations }) => stations.map(({ address }) => address));
          return [...new Set(addresses)].sort((a, b) => a - b);
        },
      },
      timeline: {
        args: [view, z.int().min(1).max(MAX_TIMELINE_BUCKETS)],
        run: (view, bucketCount) => captures.get(view.captureId).trace(view).timeline(bucketCount),
      },
    },
  };
}
