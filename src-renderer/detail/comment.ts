import { ref } from 'vue';
import { showFrameTab } from '../state/navigation.ts';
import { notify } from '../state/notices.ts';
import { place } from '../state/place.ts';

/** The frame whose comment is to open for editing, as soon as the detail shows it. */
export const frameToComment = ref<number>();

export function editComment(): void {
  const { frame } = place.value;
  if (frame === undefined)
    return notify({ tone: 'note', title: 'No frame selected', text: 'Select the frame to comment on.' });
  showFrameTab();
  place.value.event = undefined;
  frameToComment.value = frame;
}
