import { type ComputedRef, computed } from 'vue';
import type { RunResults, RunState, RunTool } from '../../src-shared/api/tests.ts';
import { api, tests } from '../state/engine.ts';
import { useQuery } from '../state/query.ts';

/** Newest first. */
export function runsOf(tool: string): RunState[] {
  return (tests.value?.runs ?? []).filter((run) => run.tool === tool).reverse();
}

export function isUnderWay({ phase }: RunState): boolean {
  return phase !== 'ended';
}

/** `isFinal` waits for the last result, which comes a moment after the state that says the run has ended. */
export function useResult<Tool extends RunTool>(
  run: () => RunState | undefined,
): ComputedRef<{ result?: RunResults[Tool]; isFinal: boolean }> {
  const { result } = useQuery({
    question: () => run() && { id: run()!.id, revision: run()!.revision, isFinal: !isUnderWay(run()!) },
    ask: ({ id }) => api().tests.result(id),
  });
  return computed(() => {
    const { question, answer } = result.value ?? {};
    if (!question || question.id !== run()?.id) return { isFinal: false };
    return { result: answer as RunResults[Tool] | undefined, isFinal: question.isFinal };
  });
}
