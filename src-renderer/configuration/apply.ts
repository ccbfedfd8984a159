// What Apply would do to the live line, in words, and doing it.
import type { ConfigText } from '../../src-shared/api/configuration.ts';
import { type PortSetup, compareConfigs, isEmulatedPort } from '../../src-shared/config/changes.ts';
import type { MuxConfig } from '../../src-shared/config/model.ts';
import { turnToPort } from '../ports/turn-to-port.ts';
import { api, live } from '../state/engine.ts';
import { dismiss, notices, notify } from '../state/notices.ts';
import { editing, fetchRunning, running } from './draft.ts';

export interface Effect {
  /** Such as `sets up 0:2 and restarts 0:0`. */
  words: string;
  /** The ports on real lines that it would stop or restart. */
  interrupted: string[];
}

const list = new Intl.ListFormat('en-GB');
const namesOf = (setups: PortSetup[]): string[] => setups.map(({ port }) => port.name);

export function effectOf({ originId }: ConfigText, config: MuxConfig): Effect {
  const old = running.value?.config;
  const isOtherFile = originId !== running.value?.originId;
  const realPorts = old?.ports.filter((port) => !isEmulatedPort(port)).map(({ name }) => name) ?? [];
  if (!old) return { words: 'starts the line', interrupted: [] };
  const { added, changed, removed, needsRestart } = compareConfigs(old, config);
  if (live.value?.demo && (isOtherFile || needsRestart || !config.ports.every(isEmulatedPort))) {
    return { words: 'ends the demo, starts a recording and enables new terminals', interrupted: [] };
  }
  if (needsRestart) return { words: 'restarts every port, as a limit differs', interrupted: realPorts };
  const steps = Object.entries({ 'sets up': added, restarts: changed, removes: removed })
    .filter(([, setups]) => setups.length > 0)
    .map(([verb, setups]) => `${verb} ${namesOf(setups).join(', ')}`);
  return {
    words: list.format(steps) || 'disturbs no port',
    interrupted: namesOf([...changed, ...removed]).filter((name) => realPorts.includes(name)),
  };
}

export async function applyText({ originId, name, text }: ConfigText, config: MuxConfig): Promise<void> {
  const before = live.value?.mux?.ports.map(({ config }) => config) ?? [];
  const { captureId } = await api().configuration.apply(originId, text);
  await fetchRunning();
  // What was typed meanwhile is not lost.
  const { draft } = editing.value;
  editing.value = draft && draft.text !== text ? { draft: { ...draft, revision: running.value!.revision } } : {};
  const isNew = ({ name, lines }: MuxConfig['ports'][number]): boolean =>
    !before.some((old) => old.name === name && old.lines.join() === lines.join());
  const fresh = config.ports.filter(isNew);
  if (fresh[0]) turnToPort(captureId, (fresh.find((port) => !isEmulatedPort(port)) ?? fresh[0]).name);
  for (const notice of notices.value) if (notice.tone === 'error' && notice.title.includes(name)) dismiss(notice);
  notify({ tone: 'good', title: 'Applied', text: 'The line runs as the text says. Save it to use it again.' });
}
