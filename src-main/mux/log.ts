// The mux's log: numbered messages, kept in memory for the window and written to the day's file.
import type { CancelTimer, Clock } from '../../src-shared/base/clock.ts';
import { counted, printable } from '../../src-shared/base/text.ts';
import type { LogEntry } from '../../src-shared/status/snapshot.ts';
import { homeFolder } from '../system/paths.ts';
import { causeOf } from '../system/system-error.ts';
import { LogFiles } from './log-files.ts';

/** People search old logs for these numbers, so none may change its meaning. */
export const LOG_MESSAGES = {
  notice: { number: 10000, heading: '' },
  muxStarted: { number: 10001, heading: 'Started' },
  muxStopped: { number: 10002, heading: 'Stopped' },
  portSetUp: { number: 20001, heading: 'Set up' },
  portRemoved: { number: 20002, heading: 'Removed' },
  lineUp: { number: 20003, heading: 'Line available' },
  lineDown: { number: 20004, heading: 'Line unavailable' },
  framesLost: { number: 20005, heading: 'Frames lost' },
  faultInjected: { number: 20006, heading: 'Fault injected' },
  faultsCleared: { number: 20007, heading: 'Cleared' },
  portLent: { number: 20008, heading: 'Stations suspended for a test' },
  portReturned: { number: 20009, heading: 'Stations resumed after a test' },
  terminalUp: { number: 30001, heading: 'Link up' },
  terminalStatus: { number: 30002, heading: '' },
  notDelivered: { number: 30003, heading: 'Message not delivered' },
  noReceiver: { number: 30004, heading: 'Message dropped, as no program is the receiver' },
  unread: { number: 40001, heading: 'Closed with input unread' },
  queueOverrun: { number: 40002, heading: 'Input dropped, as the program does not read its queue' },
  failure: { number: 90000, heading: '' },
} as const;

export type LogMessageName = keyof typeof LOG_MESSAGES;

const RECENT_ENTRIES = 500;
const LONGEST_TEXT = 1000;
/** One source may write so many messages of one kind in a period. The rest are counted. */
const FLOOD = { entries: 10, periodMs: 10_000 };

interface Period {
  endMs: number;
  count: number;
  /** Set once a message has been left out. */
  leftOut?: { last: LogEntry; cancel: CancelTimer };
}

export class Log {
  private readonly entries: LogEntry[] = [];
  private readonly listeners = new Set<(entry: LogEntry) => void>();
  private readonly periods = new Map<string, Period>();
  private readonly files: LogFiles | undefined;
  private filesFailed = false;

  /** Without a folder, the log is in memory only. */
  constructor(
    private readonly clock: Clock,
    folder?: string,
  ) {
    this.files = folder === undefined ? undefined : new LogFiles(folder);
  }

  write(source: string, message: LogMessageName, detail = ''): void {
    const entry = this.entry(source, message, detail);
    const period = this.periodOf(entry);
    if (++period.count <= FLOOD.entries) return this.add(entry);
    const cancel =
      period.leftOut?.cancel ?? this.clock.after(period.endMs - entry.timeMs, () => this.summarise(period));
    period.leftOut = { last: entry, cancel };
  }

  /** Oldest first. */
  recent(): LogEntry[] {
    return [...this.entries];
  }

  /** Returns the function that unsubscribes. */
  subscribe(listener: (entry: LogEntry) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** Writes the summaries that are owed, which leaves no timer running. */
  flush(): void {
    for (const period of this.periods.values()) this.summarise(period);
    this.periods.clear();
  }

  close(): void {
    this.flush();
    this.listeners.clear();
  }

  private entry(source: string, message: LogMessageName, detail: string): LogEntry {
    const { number, heading } = LOG_MESSAGES[message];
    const text = heading && detail ? `${heading}: ${detail}` : heading || detail;
    return { timeMs: this.clock.nowMs(), source, number, text: printable(text.slice(0, LONGEST_TEXT)) };
  }

  private periodOf({ source, number, timeMs }: LogEntry): Period {
    const key = `${number} ${source}`;
    const current = this.periods.get(key);
    if (current && timeMs < current.endMs) return current;
    if (current) this.summarise(current);
    const period = { endMs: timeMs + FLOOD.periodMs, count: 0 };
    this.periods.set(key, period);
    return period;
  }

  private summarise(period: Period): void {
    if (!period.leftOut) return;
    const { last, cancel } = period.leftOut;
    const text = `${counted(period.count - FLOOD.entries, 'more message')} of this kind, ending with: ${last.text}`;
    cancel();
    period.leftOut = undefined;
    period.endMs = -Infinity;
    this.add({ ...last, timeMs: this.clock.nowMs(), text });
  }

  private add(entry: LogEntry): void {
    this.show(entry);
    try {
      this.files?.append(entry);
      this.filesFailed = false;
    } catch (error) {
      // A full disk must not stop the stations.
      if (!this.filesFailed) this.show(this.entry('log', 'failure', `Cannot write the log file: ${causeOf(error)}`));
      this.filesFailed = true;
    }
  }

  private show(entry: LogEntry): void {
    if (this.entries.push(entry) > RECENT_ENTRIES) this.entries.shift();
    for (const listener of this.listeners) listener(entry);
  }
}

/** The log that `zmlog` reads. */
export function openLog(clock: Clock): Log {
  return new Log(clock, homeFolder('logs'));
}
