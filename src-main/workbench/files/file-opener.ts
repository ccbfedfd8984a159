// Every file that the user opens comes through here, and waits here if the user must first be asked.
import { basename, dirname, resolve, sep } from 'node:path';
import type { Opened, ReadChoices, Reading, WaitingFile } from '../../../src-shared/api/files.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { NoFramesRead } from '../../capture/read-records.ts';
import type { Log } from '../../mux/log.ts';
import type { FileScope } from '../../system/file-scope.ts';
import { errorCode } from '../../system/system-error.ts';
import type { ConfigFiles } from '../configuration/config-files.ts';
import type { FileToOpen } from '../host.ts';
import type { LiveLine } from '../live-line.ts';
import type { OpenCaptures } from '../open-captures.ts';
import { CaptureFiles } from './capture-files.ts';
import { kindOfFile } from './file-kind.ts';
import { RecentFiles } from './recent-files.ts';

const MAX_WAITING_FILES = 16;

interface Waiting extends Reading {
  state: WaitingFile;
  file: FileToOpen;
  scope?: FileScope;
  isBeingOpened?: boolean;
}

export class FileOpener {
  readonly captureFiles: CaptureFiles;
  readonly recent: RecentFiles;
  private readonly waiting = new Map<number, Waiting>();
  private lastId = 0;

  constructor(
    private readonly captures: OpenCaptures,
    private readonly live: LiveLine,
    private readonly configFiles: ConfigFiles,
    log: Log,
  ) {
    this.captureFiles = new CaptureFiles(captures);
    this.recent = new RecentFiles(log);
  }

  get hasRealLine(): boolean {
    return this.live.mux?.snapshot().ports.some((port) => !port.emulated) ?? false;
  }

  waitingFiles(): WaitingFile[] {
    return [...this.waiting.values()].flatMap(({ state, isBeingOpened }) => (isBeingOpened ? [] : state));
  }

  /** `scope` confines what a configuration includes. Undefined if the reading is cancelled. */
  async open(file: FileToOpen, scope?: FileScope): Promise<Opened | undefined> {
    let opened: Opened | undefined;
    try {
      return (opened = await this.openOrHold(file, scope));
    } catch (error) {
      if (errorCode((error as Error).cause) === 'ENOENT') await this.recent.remove([resolve(file.path)]);
      throw error;
    } finally {
      if (!opened || opened.kind === 'configuration') await file.release?.();
    }
  }

  async proceed(id: number, choices: ReadChoices): Promise<Opened | undefined> {
    const waiting = this.get(id);
    const { state, file, scope } = waiting;
    waiting.isBeingOpened = true;
    if (state.reason === 'stops-real-line') {
      return this.start(file, scope).finally(() => this.release(waiting));
    }
    try {
      const opened = await this.show(file, choices);
      if (opened) this.waiting.delete(id);
      return opened;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      Object.assign(waiting, unread(state, error), { choices });
      return { kind: 'waiting', id };
    } finally {
      waiting.isBeingOpened = false;
    }
  }

  howRead(id: number): Reading {
    const { choices, facts } = this.get(id);
    return { choices, facts };
  }

  abandon(id: number): Promise<void> {
    return this.release(this.get(id));
  }

  async close(): Promise<void> {
    this.captureFiles.cancel();
    await Promise.all([...this.waiting.values()].map((waiting) => this.release(waiting)));
  }

  private async openOrHold(file: FileToOpen, scope: FileScope | undefined): Promise<Opened | undefined> {
    const kind = await kindOfFile(file.path, file.name);
    const known = { id: ++this.lastId, title: titleOf(file) };
    if (kind === 'configuration') {
      if (!this.hasRealLine) return this.start(file, scope);
      return this.hold({ state: { ...known, reason: 'stops-real-line' }, file, scope, choices: {} });
    }
    if (kind === 'stream') return this.show(file, {}, true);
    // No choice would mend this.
    this.captures.checkRoomForFile();
    try {
      return await this.show(file, {});
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return this.hold({ ...unread(known, error), file, choices: {} });
    }
  }

  private async start(file: FileToOpen, scope: FileScope | undefined): Promise<Opened> {
    try {
      await this.configFiles.open(file, scope);
    } catch (error) {
      // The folder of an upload would mean nothing to the user.
      if (error instanceof UserError && file.name)
        error.message = error.message.replaceAll(dirname(file.path) + sep, '');
      throw error;
    }
    await this.remember(file);
    return { kind: 'configuration' };
  }

  private async show(file: FileToOpen, choices: ReadChoices, isStream = false): Promise<Opened | undefined> {
    const source = { title: titleOf(file), paths: [file.path], isStream, release: async () => file.release?.() };
    const shown = await this.captureFiles.show(source, choices);
    if (shown && !isStream) await this.remember(file);
    return shown && { kind: 'capture', captureId: shown.captureId };
  }

  private async remember({ path, name }: FileToOpen): Promise<void> {
    if (name === undefined) await this.recent.add(resolve(path));
  }

  private hold(waiting: Waiting): Opened {
    if (this.waiting.size >= MAX_WAITING_FILES) {
      throw new UserError(`${MAX_WAITING_FILES} files are waiting for an answer; deal with those first`);
    }
    this.waiting.set(waiting.state.id, waiting);
    return { kind: 'waiting', id: waiting.state.id };
  }

  private get(id: number): Waiting {
    const waiting = this.waiting.get(id);
    if (!waiting || waiting.isBeingOpened) throw new UserError('that file is no longer waiting');
    return waiting;
  }

  private async release({ state, file }: Waiting): Promise<void> {
    this.waiting.delete(state.id);
    await file.release?.();
  }
}

function titleOf({ path, name }: FileToOpen): string {
  return name ?? basename(path);
}

function unread({ id, title }: { id: number; title: string }, error: UserError): Pick<Waiting, 'state' | 'facts'> {
  return {
    state: { id, title, reason: 'unread', problem: error.message },
    facts: error instanceof NoFramesRead ? error.facts : undefined,
  };
}
