import { ref } from 'vue';
import { showFrameTab } from '../state/navigation.ts';
import { notify } from '../state/notices.ts';
import { place } from '../state/place.ts';
import { resumable } from '../state/remembered.ts';

/** By capture and frame. A draft stays until it is saved or given up, even over a reload or a lost connection. */
export const drafts = resumable<Record<string, string | undefined>>('comment-drafts', {});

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
