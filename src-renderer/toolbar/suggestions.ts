// The list under the filter box: when it is open, what it holds, and its keys.
import { computed, nextTick, reactive, ref, type Ref } from 'vue';
import { api } from '../state/engine.ts';
import { recentFilters } from '../state/navigation.ts';
import { capture, filterText } from '../state/place.ts';
import { useQuery } from '../state/query.ts';
import { complete, type Suggestion } from './completion.ts';

interface Suggestions {
  shown: Suggestion[];
  /** -1 until the user moves into the list. */
  active: number;
  open(): void;
  close(): void;
  take(index: number): void;
  /** Whether the key was the list's. */
  takesKey(event: KeyboardEvent): boolean;
}

export function useSuggestions(input: Readonly<Ref<HTMLInputElement | null>>): Suggestions {
  const caret = ref<number>();
  const active = ref(-1);
  const addresses = useQuery({
    question: () => (caret.value === undefined ? undefined : capture.value?.id),
    ask: (captureId) => api().trace.addresses(captureId),
  });

  const completion = computed(() => {
    const text = filterText.value;
    const seen = { ports: capture.value?.ports ?? [], addresses: addresses.result.value?.answer ?? [] };
    const next = complete(text, caret.value ?? 0, seen);
    const recent = text.trim() ? [] : recentFilters.value.map((text) => ({ text, hint: 'recent' }));
    const isComplete = next.suggestions.length === 1 && next.suggestions[0]!.text === text.slice(next.start, next.end);
    return { ...next, recentCount: recent.length, suggestions: isComplete ? [] : [...recent, ...next.suggestions] };
  });
  const shown = computed(() => (caret.value === undefined ? [] : completion.value.suggestions));

  function open(): void {
    caret.value = input.value?.selectionStart ?? 0;
    active.value = -1;
  }

  function close(): void {
    caret.value = undefined;
    active.value = -1;
  }

  function take(index: number): void {
    const { start, end, suggestions, recentCount } = completion.value;
    const isWhole = index < recentCount;
    const head = filterText.value.slice(0, start).replace(/[^\s({!]$/, '$& ') + suggestions[index]!.text;
    const upToCaret = isWhole || head.endsWith('{') ? head : `${head} `;
    filterText.value = upToCaret + filterText.value.slice(end).trimStart();
    void nextTick(() => {
      input.value?.setSelectionRange(upToCaret.length, upToCaret.length);
      (isWhole ? close : open)();
    });
  }

  function takesKey({ key, shiftKey, ctrlKey, altKey, metaKey }: KeyboardEvent): boolean {
    const count = shown.value.length;
    const isMidWord = completion.value.start < completion.value.end;
    if (ctrlKey || altKey || metaKey) return false;
    if (key === 'ArrowDown' && count === 0) open();
    else if (count === 0) return false;
    else if (key === 'ArrowDown') active.value = (active.value + 1) % count;
    else if (key === 'ArrowUp') active.value = (Math.max(0, active.value) + count - 1) % count;
    else if (key === 'Escape') close();
    else if (key === 'Enter' && active.value >= 0) take(active.value);
    else if (key === 'Tab' && !shiftKey && (active.value >= 0 || isMidWord)) take(Math.max(0, active.value));
    else return false;
    return true;
  }

  return reactive({ shown, active, open, close, take, takesKey });
}
