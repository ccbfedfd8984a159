// The line events of one view, and their rows.
import type { EventRow } from '../../../src-shared/api/trace.ts';
import { counted, formatDuration, printable } from '../../../src-shared/base/text.ts';
import type { Severity } from '../../../src-shared/decode/findings.ts';
import type { EventRecord } from '../../../src-shared/frame/record.ts';
import { type EventLog, type ListedEvent, describeEvent } from '../../capture/event-log.ts';
import { NumberList, firstWhere } from './number-list.ts';
import type { Selection } from './selection.ts';

export const EVENT_SEVERITIES: Partial<Record<EventRecord['event'], Severity>> = {
  'line-down': 'error',
  'frames-lost': 'error',
  'frames-discarded': 'warning',
};

/** A filter picks frames, so a view that has one has no events. */
export class ViewEvents {
  readonly ids = new NumberList();
  private nextId = 0;

  constructor(
    private readonly log: EventLog,
    private readonly selection: Selection,
  ) {}

  at(position: number): ListedEvent {
    return this.log.at(this.ids.at(position));
  }

  catchUp(): void {
    const { log, ids } = this;
    const { port, filter } = this.selection;
    if (filter?.trim()) return;
    ids.dropBefore(ids.positionOf(log.start));
    for (let id = Math.max(this.nextId, log.start); id < log.end; id++) {
      if (port === undefined || log.at(id).record.port === port) ids.push(id);
    }
    this.nextId = log.end;
  }

  /** The position of the first event that comes after a frame. */
  after(frame: number): number {
    return firstWhere(this.ids.start, this.ids.end, (position) => this.at(position).afterFrame >= frame);
  }

  liesBetween(frame: number, laterFrame: number): boolean {
    const position = this.after(frame);
    return position < this.ids.end && this.at(position).afterFrame < laterFrame;
  }

  row(position: number): EventRow {
    const { afterFrame, record, more } = this.at(position);
    let summary = printable(describeEvent(record));
    if (more) {
      const what = more.of === 'changes' ? 'change' : 'event';
      const duration = formatDuration(Math.max(0, more.untilUs - record.timeUs) / 1000);
      const rest = more.of === 'changes' ? ' of RTS, CTS or DCD' : ', too many to list,';
      summary += ` · ${counted(more.count, `more ${what}`)}${rest} in the next ${duration}`;
    }
    const { timeUs, port, event } = record;
    const id = this.ids.at(position);
    return { kind: 'event', id, n: afterFrame, timeUs, port, summary, severity: EVENT_SEVERITIES[event] };
  }
}
