import { computed } from 'vue';
import { COMMANDS, menuItem } from '../shell/commands.ts';
import { place } from '../state/place.ts';
import type { MenuGroup } from '../ui/menu.ts';

/** Under the right button, and beside the tabs. */
export const selectionMenu = computed((): MenuGroup[] => {
  const disabled = place.value.frame === undefined;
  const copy = menuItem(COMMANDS.copy, { disabled: disabled && !place.value.event });
  return [
    { items: [copy, menuItem(COMMANDS.copyBytes, { disabled })] },
    { items: [menuItem(COMMANDS.comment, { disabled }), menuItem(COMMANDS.selectAll)] },
  ];
});
