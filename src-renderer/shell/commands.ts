// Everything that has a key. Menus, buttons and the list of shortcuts all follow from this table.
// The keys are Wireshark's where it has one; a second key stands in where a browser keeps the first for itself.
import { nextTick, ref } from 'vue';
import { editComment } from '../detail/comment.ts';
import { exportMenuOpen } from '../files/export.ts';
import { chooseFile } from '../files/open.ts';
import { toggleRecording } from '../state/actions.ts';
import { desktop } from '../state/engine.ts';
import { goBack, goForward, showFrameTab } from '../state/navigation.ts';
import { capture, foldIdle, place } from '../state/place.ts';
import { copyBytes, copyRows, selectAll } from '../trace/copy.ts';
import { findAgain, findFinding, openBar } from '../trace/find.ts';
import { moveSelection } from '../trace/selection.ts';
import { timeFormat } from '../trace/time.ts';
import type { MenuItem } from '../ui/menu.ts';
import { combinationOf, IS_MAC, keyLabel } from './keys.ts';
import { focusNextPane, focusOn } from './panes.ts';

export interface Command {
  group: 'Go' | 'Find and filter' | 'Selection' | 'View' | 'Files and window';
  label: string;
  keys: string[];
  run(this: void): unknown;
  /** Its keys usually work wherever nothing else takes them. */
  scope?: 'outside text' | 'in the trace' | 'even in a console';
}

export const shortcutsOpen = ref(false);

function command(
  group: Command['group'],
  label: string,
  keys: string,
  run: () => unknown,
  scope?: Command['scope'],
): Command {
  return { group, label, keys: keys.split(' '), run, scope };
}

function move(by: number): void {
  showFrameTab();
  void nextTick(() => moveSelection(by));
}

function toggleFollow(): void {
  if (capture.value?.kind === 'live') place.value.follow = !place.value.follow;
}

/** A Mac moves by words with these keys. Elsewhere the browser would take them and leave the page. */
const HISTORY_SCOPE = IS_MAC ? 'outside text' : undefined;

export const COMMANDS = {
  goTo: command('Go', 'Go to frame…', 'Ctrl+G', () => openBar('go')),
  back: command('Go', 'Back', 'Alt+←', goBack, HISTORY_SCOPE),
  forward: command('Go', 'Forward', 'Alt+→', goForward, HISTORY_SCOPE),
  nextRow: command('Go', 'Next row', 'Ctrl+↓ F8', () => move(1)),
  previousRow: command('Go', 'Previous row', 'Ctrl+↑ F7', () => move(-1)),
  firstRow: command('Go', 'First row', 'Ctrl+Home', () => move(-Infinity), 'outside text'),
  lastRow: command('Go', 'Last row', 'Ctrl+End', () => move(Infinity), 'outside text'),
  nextFinding: command('Go', 'Next finding', 'F4', () => findFinding(true)),
  previousFinding: command('Go', 'Previous finding', 'Shift+F4', () => findFinding(false)),

  filter: command('Find and filter', 'Edit the filter', 'Ctrl+/', () => focusOn('filter')),
  find: command('Find and filter', 'Find…', 'Ctrl+F', () => openBar('find')),
  findNext: command('Find and filter', 'Find next', desktop ? 'Ctrl+N F3' : 'F3 Ctrl+N', () => findAgain(true)),
  findPrevious: command('Find and filter', 'Find previous', 'Ctrl+B Shift+F3', () => findAgain(false)),

  selectAll: command('Selection', 'Select all', 'Ctrl+A', selectAll, 'in the trace'),
  copy: command('Selection', 'Copy as text', 'Ctrl+C', copyRows, 'in the trace'),
  copyBytes: command('Selection', 'Copy bytes as hex', 'Ctrl+Alt+X', copyBytes),
  comment: command('Selection', 'Comment…', 'Ctrl+Alt+C', editComment),

  timeOfDay: command('View', 'Time of day', 'Ctrl+Alt+2', () => (timeFormat.value = 'absolute')),
  timeSinceStart: command('View', 'Time since the start', 'Ctrl+Alt+4', () => (timeFormat.value = 'relative')),
  timeSincePrevious: command('View', 'Time since the previous frame', 'Ctrl+Alt+5', () => (timeFormat.value = 'delta')),
  fold: command('View', 'Fold idle polls', 'Ctrl+Alt+P', () => (foldIdle.value = !foldIdle.value)),
  follow: command('View', 'Follow or pause', 'Ctrl+Alt+F', toggleFollow),

  open: command('Files and window', 'Open a file…', 'Ctrl+O', chooseFile),
  export: command('Files and window', 'Export…', 'Ctrl+S', () => (exportMenuOpen.value = true)),
  record: command('Files and window', 'Start or stop recording', 'Ctrl+E', toggleRecording),
  nextPane: command('Files and window', 'Next pane', 'F6', () => focusNextPane(true), 'even in a console'),
  previousPane: command(
    'Files and window',
    'Previous pane',
    'Shift+F6',
    () => focusNextPane(false),
    'even in a console',
  ),
  shortcuts: command(
    'Files and window',
    'Keyboard shortcuts',
    'F1',
    () => (shortcutsOpen.value = true),
    'even in a console',
  ),
};

export function menuItem({ label, keys, run }: Command, state: Pick<MenuItem, 'checked' | 'disabled'> = {}): MenuItem {
  return { label, keys: keyLabel(keys[0]!), run, ...state };
}

export function tooltip({ label, keys }: Command): string {
  return `${label.replace('…', '')} (${keyLabel(keys[0]!)})`;
}

function runKey(event: KeyboardEvent): void {
  const combination = combinationOf(event);
  const { run, scope } = Object.values(COMMANDS).find(({ keys }) => keys.includes(combination)) ?? {};
  const isWithin = (selector: string): boolean => Boolean((event.target as Element).closest(selector));
  if (!run || event.defaultPrevented || isWithin('[role="dialog"]')) return;
  if (event.eventPhase === Event.CAPTURING_PHASE && scope !== 'even in a console') return;
  if (scope === 'in the trace' && !isWithin('#trace-rows')) return;
  if (scope === 'outside text' && isWithin('input, textarea, select, [contenteditable]')) return;
  event.preventDefault();
  event.stopPropagation();
  run();
}

export function listenForCommands(): void {
  for (const capture of [true, false]) window.addEventListener('keydown', runKey, { capture });
}
