<script setup lang="ts">
import { computed } from 'vue';
import { MAX_EDITED_CHARACTERS } from '../../src-shared/api/configuration.ts';
import { configuration } from '../state/engine.ts';
import { useQuery } from '../state/query.ts';
import EmptyState from '../ui/EmptyState.vue';
import ConfigurationEditor from './ConfigurationEditor.vue';
import { editing, fetchRunning, running } from './draft.ts';

const { result, problem } = useQuery({ question: () => configuration.value?.revision, ask: fetchRunning });
const shown = computed(() => editing.value.draft ?? running.value);
</script>

<template>
  <EmptyState
    v-if="shown && shown.text.length > MAX_EDITED_CHARACTERS"
    :title="`${shown.name} is too long for this editor`"
    advice="Change it in a text editor and open it again. Its ports can still be set up on the left."
  />
  <ConfigurationEditor v-else-if="shown && result" :shown="shown" />
  <EmptyState v-else-if="problem" title="The configuration cannot be shown" :advice="problem" />
  <EmptyState
    v-else-if="result"
    title="No line is running"
    advice="Set up a port on the left, or open an .answ file."
  />
</template>
