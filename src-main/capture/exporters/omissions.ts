import { counted } from '../../../src-shared/base/text.ts';
import type { Note } from '../contract.ts';
import type { Exporter } from './exporter.ts';

/** For a format that holds frames alone: counts the events that it leaves out, and says so. */
export function withoutEvents(formatName: string, exporter: Exporter): Exporter {
  let [events, missingFrames] = [0, 0];
  function note(note: Note): void {
    if (note.kind !== 'event') return;
    events++;
    if ('count' in note) missingFrames += note.count;
  }
  function warnings(): string[] {
    const own = exporter.warnings?.() ?? [];
    if (events === 0) return own;
    const loss = missingFrames > 0 ? `, and with them the loss of ${counted(missingFrames, 'frame')}` : '';
    return [...own, `${formatName} holds only frames: it leaves out ${counted(events, 'line event')}${loss}.`];
  }
  return { ...exporter, note, warnings };
}
