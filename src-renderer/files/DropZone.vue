<script setup lang="ts">
// A file that is dropped anywhere is opened. Left alone, the browser would leave the page for it.
import { onScopeDispose, ref } from 'vue';
import { openFiles } from './open.ts';

/** Each element that a drag crosses is entered before the last one is left. */
const depth = ref(0);
const listening = new AbortController();
onScopeDispose(() => listening.abort());

function onFileDrag(type: 'dragenter' | 'dragleave' | 'dragover' | 'drop', act: (data: DataTransfer) => void): void {
  function listener(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    // The configuration's editor would insert the file's text as well.
    event.stopPropagation();
    act(event.dataTransfer);
  }
  window.addEventListener(type, listener, { capture: true, signal: listening.signal });
}

onFileDrag('dragenter', () => depth.value++);
onFileDrag('dragleave', () => (depth.value = Math.max(0, depth.value - 1)));
onFileDrag('dragover', (data) => (data.dropEffect = 'copy'));
onFileDrag('drop', (data) => {
  depth.value = 0;
  void openFiles([...data.files]);
});
// A live row can vanish under a drag, and is then never left. The pointer moves again only once the drag is over.
window.addEventListener('pointermove', () => (depth.value = 0), { signal: listening.signal });
</script>

<template>
  <div v-if="depth > 0" class="zone">
    <p>
      <strong>Drop to open</strong>
      <span class="muted">A capture, a hex log, a logic analyzer’s file or a configuration</span>
    </p>
  </div>
</template>

<style scoped>
.zone {
  position: fixed;
  z-index: 30;
  inset: 0;
  display: grid;
  place-content: center;
  background: var(--backdrop);
  pointer-events: none;
}

p {
  display: grid;
  gap: 4px;
  padding: 40px 56px;
  border: 2px dashed var(--accent);
  border-radius: 10px;
  background: var(--surface-panel);
  text-align: center;
}

strong {
  font-size: 15px;
}
</style>
