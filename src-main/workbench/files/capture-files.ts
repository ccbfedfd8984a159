// Reads files into captures, and keeps hold of each file for as long as it may be read again.
import type { FilesSubject, ReadChoices, Reading } from '../../../src-shared/api/files.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { ReadFacts } from '../../../src-shared/frame/reading.ts';
import { openCapture } from '../../capture/open-capture.ts';
import type { OpenCaptures } from '../open-captures.ts';
import type { CaptureFacts } from '../shown-capture.ts';
import { inWindowWords } from './window-words.ts';

export interface CaptureSource {
  title: string;
  /** Several are the parts of one recording, oldest first. */
  paths: readonly string[];
  /** A pipe gives its bytes only once. */
  isStream?: boolean;
  /** Called when its capture is closed. */
  release?(): Promise<void>;
}

export interface Shown {
  captureId: number;
  /** Whether the reading ran its course, and was not cancelled. */
  finished: Promise<boolean>;
}

type ReadingState = FilesSubject['state']['reading'][number];

export class CaptureFiles {
  private readonly held = new Map<number, Reading & { source: CaptureSource }>();
  private readonly running = new Map<ReadingState, AbortController>();
  private lastId = 0;

  constructor(private readonly captures: OpenCaptures) {}

  state(): ReadingState[] {
    return [...this.running.keys()];
  }

  /** Resolves with the first frames, or with nothing if it is cancelled before them. */
  show(source: CaptureSource, choices: ReadChoices = {}): Promise<Shown | undefined> {
    this.captures.checkRoomForFile(this.state().filter(({ captureId }) => captureId === undefined).length);
    return this.read(source, choices);
  }

  async reread(captureId: number, choices: ReadChoices): Promise<Shown | undefined> {
    const { source } = this.heldFor(captureId);
    if (source.isStream) throw new UserError(`${source.title} came through a pipe, and cannot be read again`);
    const old = this.captures.get(captureId);
    const shown = await this.read(source, choices, old.closed);
    if (shown) await this.captures.remove(old);
    return shown;
  }

  howRead(captureId: number): Reading {
    const { choices, facts } = this.heldFor(captureId);
    return { choices, facts };
  }

  /** One reading, or all. */
  cancel(id?: number): void {
    for (const [state, cancel] of this.running) if (state.id === (id ?? state.id)) cancel.abort();
  }

  private heldFor(captureId: number): Reading & { source: CaptureSource } {
    const { title } = this.captures.get(captureId).facts;
    const held = this.held.get(captureId);
    if (!held) throw new UserError(`${title} was not read from a file`);
    return held;
  }

  /** `unwanted` cancels it, but only before its first frame. */
  private async read(source: CaptureSource, choices: ReadChoices, unwanted?: AbortSignal): Promise<Shown | undefined> {
    const progress: ReadingState = { id: ++this.lastId, name: source.title, done: 0 };
    const facts: CaptureFacts = { title: source.title, kind: 'file', loading: 0, notes: [] };
    const onProgress = (done: number): void => void (facts.loading = progress.done = done);
    const cancel = new AbortController();
    const { signal } = cancel;
    const abort = (): void => cancel.abort();
    this.running.set(progress, cancel);
    unwanted?.addEventListener('abort', abort);
    try {
      const { capture, loaded } = await openCapture(source.paths, {
        ...choices,
        name: source.title,
        onProgress,
        signal,
      });
      const { id, closed } = this.captures.add(capture, facts, () => capture.close().finally(() => this.letGo(id)));
      const held = { source, choices, facts: undefined as ReadFacts | undefined };
      this.held.set((progress.captureId = id), held);
      const finished = loaded.then(({ guesses, problem, settings, channels, skipped }) => {
        this.running.delete(progress);
        held.facts = settings && { settings, channels, skipped };
        facts.loading = undefined;
        facts.notes = guesses.map(inWindowWords);
        facts.problem = problem && inWindowWords(problem);
        return !signal.aborted && !closed.aborted;
      });
      return { captureId: id, finished };
    } catch (error) {
      this.running.delete(progress);
      if (signal.aborted) return undefined;
      if (error instanceof UserError) error.message = inWindowWords(error.message);
      throw error;
    } finally {
      unwanted?.removeEventListener('abort', abort);
    }
  }

  private async letGo(captureId: number): Promise<void> {
    const source = this.held.get(captureId)?.source;
    this.held.delete(captureId);
    if (![...this.held.values()].some((other) => other.source === source)) await source?.release?.();
  }
}
