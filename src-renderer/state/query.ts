import { onActivated, onDeactivated, onScopeDispose, shallowRef, watch, type Ref } from 'vue';
import { messageOf } from '../../src-shared/base/user-error.ts';
import { connection } from './engine.ts';

interface QueryOptions<Question, Answer> {
  /** Plain data. It is asked again whenever it differs, so put a capture's `revision` in it. Undefined asks nothing. */
  question(): Question | undefined;
  ask(question: Question): Promise<Answer>;
  /** Whether the engine is still working on it, and must be asked again. */
  unfinished?(answer: Answer): boolean;
  /** The least time between two calls. */
  restMs?: number;
}

export interface Query<Question, Answer> {
  /** The newest answer with its question, which may be a step behind the present one. */
  result: Ref<{ question: Question; answer: Answer } | undefined>;
  problem: Ref<string | undefined>;
}

const UNFINISHED_REST_MS = 30;

/** Keeps an answer up to date, with one call at a time. It rests in a hidden tab, and resumes after a reconnection. */
export function useQuery<Question, Answer>(options: QueryOptions<Question, Answer>): Query<Question, Answer> {
  const result: Query<Question, Answer>['result'] = shallowRef();
  const problem = shallowRef<string>();
  const shown = shallowRef(true);
  const wanted = (): Question | undefined =>
    shown.value && connection.value === 'open' ? options.question() : undefined;
  let stale = false;
  let running = false;

  async function askOnce(question: Question): Promise<void> {
    let { restMs = 0 } = options;
    try {
      const answer = await options.ask(question);
      result.value = { question, answer };
      problem.value = undefined;
      if (options.unfinished?.(answer)) [stale, restMs] = [true, Math.max(restMs, UNFINISHED_REST_MS)];
    } catch (error) {
      if (!stale && connection.value === 'open') [result.value, problem.value] = [undefined, messageOf(error)];
    }
    if (restMs > 0) await new Promise((resolve) => setTimeout(resolve, restMs));
  }

  async function refresh(): Promise<void> {
    stale = true;
    if (running) return;
    running = true;
    for (let question = wanted(); stale && question !== undefined; question = wanted()) {
      stale = false;
      await askOnce(question);
    }
    running = false;
  }

  watch(() => JSON.stringify(wanted()), refresh, { immediate: true });
  onScopeDispose(() => (shown.value = false));
  onActivated(() => (shown.value = true));
  onDeactivated(() => (shown.value = false));
  return { result, problem };
}
