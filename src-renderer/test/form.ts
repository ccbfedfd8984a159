// A tool's form. Each port has its own, which survives a reload; a field that was never touched follows the port.
import { type WritableComputedRef, computed } from 'vue';
import { UserError, messageOf } from '../../src-shared/base/user-error.ts';
import { resumable } from '../state/remembered.ts';
import { port } from './bench.ts';

interface FieldOptions {
  hint?: string;
  /** What a blank stands for. */
  placeholder?: string;
  initial?(): string | undefined;
}

interface InputProps {
  label: string;
  hint?: string;
  placeholder?: string;
  problem?: string;
  modelValue: string;
  'onUpdate:modelValue'(text: string): void;
}

export interface Field<Value> {
  /** For `v-bind` on a UiInput. */
  readonly input: InputProps;
  /** Undefined for a blank. Both throw a UserError that names the field, as it may be folded away. */
  optional(): Value | undefined;
  required(): Value;
}

export interface Form {
  choice<Value>(name: string, initial: () => Value): WritableComputedRef<Value>;
  /** `read` throws a UserError. */
  field<Value>(label: string, read: (text: string) => Value, options?: FieldOptions): Field<Value>;
}

export function useForm(name: string): Form {
  const stored = resumable<Record<string, unknown>>(`test.form.${name}`, {});

  function choice<Value>(name: string, initial: () => Value): WritableComputedRef<Value> {
    const key = (): string => `${port.value?.name} ${port.value?.role} ${name}`;
    return computed({
      get: () => (stored.value[key()] as Value | undefined) ?? initial(),
      set: (value) => (stored.value[key()] = value),
    });
  }

  function field<Value>(label: string, read: (text: string) => Value, options: FieldOptions = {}): Field<Value> {
    const { initial, ...words } = options;
    const text = choice(label, () => initial?.() ?? '');
    const reading = computed((): { value?: Value; problem?: string } => {
      try {
        return text.value.trim() === '' ? {} : { value: read(text.value) };
      } catch (error) {
        return { problem: messageOf(error) };
      }
    });
    function refuse(problem: string): never {
      throw new UserError(`${label}: ${problem}`);
    }
    const optional = (): Value | undefined =>
      reading.value.problem === undefined ? reading.value.value : refuse(reading.value.problem);
    return {
      get input() {
        const { problem } = reading.value;
        return {
          label,
          ...words,
          problem,
          modelValue: text.value,
          'onUpdate:modelValue': (typed: string) => (text.value = typed),
        };
      },
      optional,
      required: () => optional() ?? refuse('Fill this in.'),
    };
  }

  return { choice, field };
}
