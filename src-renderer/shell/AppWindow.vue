<script setup lang="ts">
import { watchEffect } from 'vue';
import FileHandling from '../files/FileHandling.vue';
import PortsPane from '../ports/PortsPane.vue';
import { connection, live } from '../state/engine.ts';
import { showsFrames } from '../state/navigation.ts';
import { capture, lowerTab, mainTab } from '../state/place.ts';
import StatusBar from '../status/StatusBar.vue';
import ToolBar from '../toolbar/ToolBar.vue';
import TraceTools from '../trace/TraceTools.vue';
import EmptyState from '../ui/EmptyState.vue';
import SplitPane from '../ui/SplitPane.vue';
import UiNotice from '../ui/UiNotice.vue';
import UiTabs from '../ui/UiTabs.vue';
import { listenForCommands } from './commands.ts';
import { serveDesktopMenu } from './desktop-menu.ts';
import NoticeStack from './NoticeStack.vue';
import ShortcutList from './ShortcutList.vue';
import { LOWER_TABS, MAIN_TABS } from './views.ts';

const RECONNECT_ADVICE =
  'Trying again every second. If zscope serve was started anew, open the address that it printed.';

listenForCommands();
serveDesktopMenu();
watchEffect(() => (document.title = capture.value ? `${capture.value.title} · zscope` : 'zscope'));
</script>

<template>
  <div v-if="live" class="window">
    <ToolBar />
    <UiNotice v-if="connection === 'lost'" tone="error" role="alert">
      <strong>The connection to zscope was lost.</strong> What you see is no longer live. {{ RECONNECT_ADVICE }}
    </UiNotice>
    <FileHandling />
    <main>
      <SplitPane name="ports" side="left" :size-px="260" :min-px="200">
        <template #side><PortsPane /></template>
        <SplitPane name="consoles" side="bottom" :size-px="200" :min-px="36">
          <UiTabs v-model="mainTab" label="Views" :tabs="MAIN_TABS">
            <template #tools><TraceTools v-if="capture && showsFrames" /></template>
          </UiTabs>
          <template #side><UiTabs v-model="lowerTab" class="lower" label="Consoles" :tabs="LOWER_TABS" /></template>
        </SplitPane>
      </SplitPane>
    </main>
    <StatusBar />
    <NoticeStack />
    <ShortcutList />
  </div>
  <EmptyState v-else-if="connection === 'lost'" title="zscope does not answer" :advice="RECONNECT_ADVICE" />
</template>

<style scoped>
.window {
  display: flex;
  flex-direction: column;
  height: 100%;
}

main {
  flex: 1;
  min-height: 0;
}

.lower {
  background: var(--surface-sunken);
}
</style>
