<script setup lang="ts">
// A field whose text is taken when it is left or Enter is pressed, and only if it is right.
import { ref, watch } from 'vue';
import UiInput from '../ui/UiInput.vue';

/** `take` gives what is wrong with the text, if anything is. */
const { value, take } = defineProps<{ label: string; value: string; take: (text: string) => string | void }>();
const typed = ref(value);
const problem = ref<string>();

watch(
  () => value,
  () => ([typed.value, problem.value] = [value, undefined]),
);

function finish(): void {
  problem.value = (typed.value !== value && take(typed.value)) || undefined;
}
</script>

<template>
  <UiInput v-model="typed" :label="label" :problem="problem" @change="finish" @keydown.enter.prevent="finish" />
</template>
