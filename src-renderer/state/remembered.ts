import { ref, watch, type Ref } from 'vue';
import { accessToken } from './engine.ts';

/** Raise it when a stored value changes its shape: older values are then ignored. */
const PREFIX = 'zscope.1';

/** A preference, which lasts from run to run. */
export function remembered<Value>(name: string, initial: Value): Ref<Value> {
  return stored(localStorage, `${PREFIX}.${name}`, initial);
}

/** A value that survives a reload, but reaches neither another tab nor the next run, which has another token. */
export function resumable<Value>(name: string, initial: Value): Ref<Value> {
  return stored(sessionStorage, `${PREFIX}.${accessToken.slice(0, 4)}.${name}`, initial);
}

function stored<Value>(storage: Storage, key: string, initial: Value): Ref<Value> {
  const value = ref(parse(storage.getItem(key), initial)) as Ref<Value>;
  watch(value, () => storage.setItem(key, JSON.stringify(value.value)), { deep: true });
  return value;
}

function parse<Value>(text: string | null, initial: Value): Value {
  try {
    const value: unknown = JSON.parse(text ?? '');
    return typeof value === typeof initial ? (value as Value) : initial;
  } catch {
    return initial;
  }
}
