// A terminal emulator on one of the engine's consoles.
import { FitAddon } from '@xterm/addon-fit';
import { Terminal, type ITheme } from '@xterm/xterm';
import '@xterm/xterm/css/xterm.css';
import { onScopeDispose, ref, watch, watchEffect, type Ref } from 'vue';
import { MAX_CONSOLE_INPUT_CHARS, type ConsoleKind } from '../../src-shared/api/consoles.ts';
import { api } from '../state/engine.ts';
import { attempt } from '../state/notices.ts';
import { useQuery } from '../state/query.ts';
import { token } from '../theme/theme.ts';
import { useElementSize } from '../ui/element-size.ts';

const FONT_PX = 12;
const SCROLLBACK_LINES = 5000;

const COLOURS: Partial<Record<keyof ITheme, string>> = {
  background: 'surface-sunken',
  foreground: 'text',
  cursor: 'text',
  cursorAccent: 'surface-sunken',
  selectionBackground: 'surface-selected',
  red: 'error',
  green: 'good',
  yellow: 'warning',
  blue: 'accent',
  cyan: 'accent',
  brightBlack: 'text-muted',
};

/** Returns why the console cannot be read, if it cannot. */
export function useTerminal(kind: ConsoleKind, host: Readonly<Ref<HTMLElement | null>>): Ref<string | undefined> {
  const terminal = new Terminal({
    fontFamily: token('font-mono'),
    fontSize: FONT_PX,
    lineHeight: 1.2,
    scrollback: SCROLLBACK_LINES,
  });
  const fit = new FitAddon();
  terminal.loadAddon(fit);
  terminal.attachCustomKeyEventHandler((event) => !isForBrowser(event, terminal));
  terminal.onData((keys) => void attempt(`type in ${kind}`, () => send(kind, keys)));
  onScopeDispose(() => terminal.dispose());

  watchEffect(() => {
    terminal.options.theme = Object.fromEntries(Object.entries(COLOURS).map(([part, name]) => [part, token(name)]));
  });

  const columns = ref<number>();
  watch(useElementSize(host), async () => {
    // The cells are measured once, so the face must be there first.
    await document.fonts.load(`${FONT_PX}px ${token('font-mono')}`);
    if (!host.value?.isConnected) return;
    if (!terminal.element) terminal.open(host.value);
    terminal.textarea?.setAttribute('aria-label', `${kind} input. Shift+Tab leaves it.`);
    fit.fit();
    columns.value = terminal.cols;
  });
  useQuery({ question: () => columns.value, ask: (count) => api().consoles.resize(kind, count) });

  let next = 0;
  return useQuery({
    question: () => (columns.value ? kind : undefined),
    async ask() {
      const output = await api().consoles.read(kind, next);
      next = output.next;
      await new Promise<void>((resolve) => terminal.write(output.text, resolve));
    },
    unfinished: () => true,
  }).problem;
}

/** Leaving, copying, pasting and the way to the filter. Without a selection, Ctrl-C ends a command. */
function isForBrowser({ key, shiftKey, ctrlKey }: KeyboardEvent, terminal: Terminal): boolean {
  if (key === 'Tab') return shiftKey;
  return ctrlKey && (key === 'v' || key === '/' || (key === 'c' && terminal.hasSelection()));
}

async function send(kind: ConsoleKind, keys: string): Promise<void> {
  for (let start = 0; start < keys.length; start += MAX_CONSOLE_INPUT_CHARS) {
    await api().consoles.write(kind, keys.slice(start, start + MAX_CONSOLE_INPUT_CHARS));
  }
}
