import { z } from 'zod';
import {
  MAX_FINDING_GROUPS,
  MAX_FINDINGS_PER_CALL,
  MAX_PLOTTED,
  type Scope,
} from '../../../src-shared/api/analysis.ts';
import type { Capture } from '../../capture/contract.ts';
import { figuresOf, stationsOf } from '../analysis/figures.ts';
import { FindingGroups } from '../analysis/finding-groups.ts';
import { frameAt } from '../analysis/frame-at.ts';
import type { Service } from '../service.ts';
import type { Parts } from '../workbench.ts';
import { captureId, selection } from './arguments.ts';

/** Views ask together, once a second, and share one answer for this long. */
const FRESH_MS = 400;

const scope = z.object({ captureId, port: selection.port });

export function analysisService({ captures, clock }: Parts): Service<'analysis'> {
  function shared<Value>(make: (capture: Capture) => Value): (scope: Scope) => Value {
    const made = new WeakMap<Capture, { value: Value; atMs: number; isLoading: boolean }>();
    return ({ captureId }) => {
      const { capture, facts } = captures.get(captureId);
      const isLoading = facts.loading !== undefined;
      const kept = made.get(capture);
      if (kept?.isLoading === isLoading && Math.abs(clock.nowMs() - kept.atMs) < FRESH_MS) return kept.value;
      const value = make(capture);
      made.set(capture, { value, atMs: clock.nowMs(), isLoading });
      return value;
    };
  }

  const groups = shared((capture) => new FindingGroups(capture));
  const statistics = shared((capture) => capture.statistics());

  return {
    calls: {
      findings: {
        args: [scope, z.int().min(0).max(MAX_FINDING_GROUPS)],
        run: (scope, groupCount) => groups(scope).summary(scope.port, groupCount),
      },
      occasions: {
        args: [scope, z.string(), z.int().min(0), z.int().min(0).max(MAX_FINDINGS_PER_CALL)],
        run: (scope, key, first, count) =>
          groups(scope)
            .findingsOf(key)
            .slice(first, first + count),
      },
      stations: { args: [scope], run: (scope) => stationsOf(statistics(scope), scope.port) },
      figures: {
        args: [scope, z.array(z.string()).max(MAX_PLOTTED)],
        run: (scope, plotted) => figuresOf(statistics(scope), scope.port, plotted),
      },
      frameAt: {
        args: [scope, z.object({ timeUs: z.number(), troubleByUs: z.number().optional() })],
        run(scope, { timeUs, troubleByUs }) {
          const { capture } = captures.get(scope.captureId);
          const n = frameAt(capture, scope.port, timeUs);
          if (n === undefined || troubleByUs === undefined) return n;
          const trouble = groups(scope).troubleFrom(scope.port, n);
          return trouble !== undefined && capture.timeUsOf(trouble) <= troubleByUs ? trouble : n;
        },
      },
    },
  };
}
