import { EventEmitter } from 'node:events';
import { messageOf } from '../../../src-shared/base/user-error.ts';
import type { Log } from '../../mux/log.ts';
import { SettingsFile } from '../../system/settings.ts';

const MAX_RECENT_FILES = 10;

/** A list that cannot be kept is no reason to fail an opening, so its troubles go to the log. */
export class RecentFiles extends EventEmitter<{ changed: [] }> {
  private readonly settings = new SettingsFile();
  private lastTrouble = '';

  constructor(private readonly log: Log) {
    super();
  }

  /** Newest first. */
  async list(): Promise<string[]> {
    const settings = await this.settings.read().catch((error: unknown) => this.report(error));
    return settings?.recentFiles.slice(0, MAX_RECENT_FILES) ?? [];
  }

  add(path: string): Promise<void> {
    return this.change((paths) => [path, ...paths.filter((other) => other !== path)].slice(0, MAX_RECENT_FILES));
  }

  async remove(unwanted: readonly string[]): Promise<void> {
    if (!(await this.list()).some((path) => unwanted.includes(path))) return;
    await this.change((paths) => paths.filter((path) => !unwanted.includes(path)));
  }

  private async change(edit: (paths: string[]) => string[]): Promise<void> {
    await this.settings
      .change((settings) => ({ ...settings, recentFiles: edit(settings.recentFiles) }))
      .catch((error: unknown) => this.report(error));
    this.emit('changed');
  }

  private report(error: unknown): undefined {
    const trouble = `Recent files are not kept: ${messageOf(error)}`;
    if (trouble !== this.lastTrouble) this.log.write('zscope', 'notice', trouble);
    this.lastTrouble = trouble;
  }
}
