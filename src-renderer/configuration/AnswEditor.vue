<script setup lang="ts">
import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { lintGutter, nextDiagnostic, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { Annotation, EditorState, type Transaction } from '@codemirror/state';
import {
  EditorView,
  type ViewUpdate,
  drawSelection,
  highlightActiveLineGutter,
  keymap,
  lineNumbers,
} from '@codemirror/view';
import { onMounted, onUnmounted, useTemplateRef, watch } from 'vue';
import { MAX_EDITED_CHARACTERS } from '../../src-shared/api/configuration.ts';
import type { Diagnostic, Span } from '../../src-shared/config/diagnostics.ts';
import { notify } from '../state/notices.ts';
import { answLanguage } from './answ-language.ts';
import './editor.css';

/** `diagnostics` are those of this text alone. */
const { text, diagnostics } = defineProps<{ text: string; diagnostics: Diagnostic[] }>();
const emit = defineEmits<{ edit: [text: string]; cursor: [offset: number] }>();
const host = useTemplateRef('host');
const fromOutside = Annotation.define<boolean>();
let view: EditorView;

function report({ docChanged, transactions, state }: ViewUpdate): void {
  if (docChanged && !transactions.some((one) => one.annotation(fromOutside))) emit('edit', state.doc.toString());
  if (transactions.some((one) => one.isUserEvent('select'))) emit('cursor', state.selection.main.head);
}

function fits({ newDoc }: Transaction): boolean {
  if (newDoc.length <= MAX_EDITED_CHARACTERS) return true;
  notify({
    tone: 'error',
    title: 'That is too long for this editor',
    text: 'Put part of it in a file, and #include it.',
  });
  return false;
}

/** Only the words that differ are replaced and marked, so that the eye finds them and the scrolling stays. */
function showText(): void {
  const old = view.state.doc.toString();
  if (old === text) return;
  const isBlank = (character = ' '): boolean => /\s/.test(character);
  let [from, kept] = [0, 0];
  while (from < old.length && old[from] === text[from]) from++;
  while (kept < Math.min(old.length, text.length) - from && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
  const changes = { from, to: old.length - kept, insert: text.slice(from, text.length - kept) };
  let [head, anchor] = [from, text.length - kept];
  while (!isBlank(text[head - 1]) && !isBlank(text[head])) head--;
  while (!isBlank(text[anchor - 1]) && !isBlank(text[anchor])) anchor++;
  const selection = changes.insert.split('\n').length > 3 ? { anchor: from } : { anchor, head };
  view.dispatch({
    changes,
    selection,
    scrollIntoView: true,
    annotations: [fromOutside.of(true), isolateHistory.of('full')],
  });
}

function showDiagnostics(): void {
  const marks = diagnostics.map(({ offset, length, severity, message }) => ({
    from: offset,
    to: offset + length,
    severity,
    message,
  }));
  view.dispatch(setDiagnostics(view.state, marks));
}

function reveal({ offset, length }: Span, { focus = false } = {}): void {
  const effects = EditorView.scrollIntoView(offset, { y: 'nearest', yMargin: 60 });
  view.dispatch({ selection: { anchor: offset, head: offset + (focus ? length : 0) }, effects });
  if (focus) view.focus();
}

onMounted(() => {
  const extensions = [
    ...[lintGutter(), lineNumbers(), highlightActiveLineGutter(), drawSelection(), history(), answLanguage],
    keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, { key: 'F8', run: nextDiagnostic }]),
    EditorView.contentAttributes.of({ 'aria-label': 'Configuration text', tabindex: '0' }),
    EditorState.changeFilter.of(fits),
    EditorView.updateListener.of(report),
  ];
  view = new EditorView({ doc: text, extensions, parent: host.value! });
  showDiagnostics();
});
onUnmounted(() => view.destroy());
watch([() => text, () => diagnostics], () => (showText(), showDiagnostics()));
defineExpose({ reveal });
</script>

<template>
  <div ref="host" class="answ-editor" />
</template>
