<script setup lang="ts">
// The inside of a menu of either kind.
import { DropdownMenu } from 'reka-ui/namespaced';
import type { MenuGroup } from './menu.ts';
import UiIcon from './UiIcon.vue';

defineProps<{ groups: MenuGroup[] }>();
</script>

<template>
  <DropdownMenu.Group v-for="(group, index) in groups" :key="index" class="group">
    <DropdownMenu.Label :class="group.heading ? 'heading muted' : undefined">{{ group.heading }}</DropdownMenu.Label>
    <component
      :is="item.checked === undefined ? DropdownMenu.Item : DropdownMenu.CheckboxItem"
      v-for="(item, place) in group.items"
      :key="place"
      v-bind="item.checked === undefined ? {} : { modelValue: item.checked }"
      class="item"
      :disabled="item.disabled"
      @select="item.run()"
    >
      <span class="line">
        <span v-if="item.checked !== undefined" class="tick"><UiIcon v-if="item.checked" name="check" /></span>
        <span>{{ item.label }}</span>
        <span v-if="item.keys" class="keys muted">{{ item.keys }}</span>
      </span>
      <span v-if="item.hint" class="hint muted">{{ item.hint }}</span>
    </component>
  </DropdownMenu.Group>
</template>
