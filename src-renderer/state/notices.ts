// What the window tells the user about an action, and what it asks before one.
import { shallowRef } from 'vue';
import { messageOf } from '../../src-shared/base/user-error.ts';
import type { Tone } from '../theme/theme.ts';

export interface Notice {
  tone: Tone;
  title: string;
  text: string;
}

export interface Question {
  title: string;
  text: string;
  /** The last is the usual one. Cancel is always offered. */
  choices: { label: string; run(): unknown }[];
}

const MAX_NOTICES = 3;
const GOOD_NEWS_MS = 6000;

export const notices = shallowRef<Notice[]>([]);
export const question = shallowRef<Question>();

/** Good news goes by itself; anything else stays until it is dismissed. */
export function notify(notice: Notice): void {
  notices.value = [...notices.value.filter(({ title }) => title !== notice.title), notice].slice(-MAX_NOTICES);
  if (notice.tone === 'good') setTimeout(() => dismiss(notice), GOOD_NEWS_MS);
}

export function dismiss(notice: Notice): void {
  notices.value = notices.value.filter((other) => other !== notice);
}

/** Runs what the user asked for. A failure is shown as `Could not <what>`, with its reason. */
export async function attempt(what: string, action: () => Promise<unknown>): Promise<void> {
  try {
    await action();
  } catch (error) {
    notify({ tone: 'error', title: `Could not ${what}`, text: messageOf(error) });
  }
}
