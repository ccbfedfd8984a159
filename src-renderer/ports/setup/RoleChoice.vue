<script setup lang="ts">
import type { PortSnapshot } from '../../../src-shared/status/snapshot.ts';
import { ROLE_NAMES } from '../words.ts';

const PURPOSES: Record<PortSnapshot['role'], string> = {
  monitor: 'Listens to a working line, and never sends',
  primary: 'Takes the host’s place, and polls devices',
  secondary: 'Takes a device’s place, and answers polls',
};

const chosen = defineModel<PortSnapshot['role']>({ required: true });
</script>

<template>
  <fieldset>
    <legend class="for-screen-readers">Role</legend>
    <div class="roles">
      <label v-for="(purpose, role) in PURPOSES" :key="role">
        <input v-model="chosen" type="radio" name="role" :value="role" />
        <strong>{{ ROLE_NAMES[role] }}</strong>
        <span class="muted">{{ purpose }}</span>
      </label>
    </div>
  </fieldset>
</template>

<style scoped>
.roles {
  display: grid;
  grid-template-columns: repeat(3, 1fr);
  gap: 10px;
}

label {
  display: grid;
  grid-template-columns: auto 1fr;
  gap: 0 7px;
  align-content: start;
  padding: 8px 10px;
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
  cursor: pointer;
}

label:has(:checked) {
  border-color: var(--accent);
  background: var(--surface-current);
}

input {
  margin: 2px 0 0;
  outline-offset: 1px;
  accent-color: var(--accent);
}

span {
  grid-column: 2;
  font-size: var(--text-small);
}
</style>
