// Opens configurations, and remembers where the texts that a window may be editing came from.
import { basename, dirname, resolve } from 'node:path';
import { MAX_EDITED_CHARACTERS } from '../../../src-shared/api/configuration.ts';
import { printable } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { formatCounts, formatDiagnostic } from '../../../src-shared/config/diagnostics.ts';
import { formatAnsw } from '../../../src-shared/config/format.ts';
import type { MuxConfig } from '../../../src-shared/config/model.ts';
import { isAnsw } from '../../../src-shared/config/recognise.ts';
import { isTmem } from '../../../src-shared/config/tmem.ts';
import { readConfigFile, readText } from '../../mux/config-file.ts';
import type { Log } from '../../mux/log.ts';
import type { FileScope } from '../../system/file-scope.ts';
import type { FileToOpen } from '../host.ts';
import type { LiveLine } from '../live-line.ts';
import { Origin } from './origin.ts';
import { RunningText } from './running-text.ts';

const MAX_ORIGINS = 32;

export class ConfigFiles {
  /** The file that last had errors, or a line that could not be opened. */
  refused: Origin | undefined;
  private readonly origins = new Map<number, Origin>();

  constructor(
    private readonly live: LiveLine,
    private readonly log: Log,
  ) {}

  /** Replaces the live line. Its terminals start disabled, as after zmasterd. */
  async open({ path, name }: FileToOpen, files: FileScope | undefined): Promise<void> {
    const title = name ?? basename(path);
    const content = readText(path, name ?? path);
    // This also refuses what is no configuration at all, which is not worth editing.
    const compiled = isTmem(content) || !isAnsw(content) ? readConfigFile(path, files) : undefined;
    for (const warning of compiled?.warnings ?? []) this.log.write(title, 'notice', warning.replace(path, title));
    const text = compiled ? formatAnsw(compiled.config) : content;
    const origin = new Origin({ title, text, folder: name === undefined ? dirname(resolve(path)) : undefined });
    try {
      const config = compiled?.config ?? this.check(origin, origin.text!, files);
      await this.live.startConfiguration(config, new RunningText(origin, origin.text));
      this.refused = undefined;
    } catch (error) {
      if (text.length <= MAX_EDITED_CHARACTERS) this.refused = origin;
      throw error;
    }
  }

  /** Logs the warnings. Throws one UserError that lists every fault. */
  check(origin: Origin, text: string, files: FileScope | undefined): MuxConfig {
    const { config, diagnostics } = origin.parse(text, files);
    const messages = diagnostics.map((diagnostic) => printable(formatDiagnostic(diagnostic)));
    if (config) {
      for (const message of messages) this.log.write(origin.name, 'notice', message);
      return config;
    }
    const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
    const counts = formatCounts(errors, diagnostics.length - errors);
    throw new UserError([`${origin.name} cannot be used:`, ...messages, `${counts}.`].join('\n'));
  }

  /** For an origin whose id a window is given. */
  remember(origin: Origin): void {
    this.origins.delete(origin.id);
    this.origins.set(origin.id, origin);
    if (this.origins.size > MAX_ORIGINS) this.origins.delete(this.origins.keys().next().value!);
  }

  /** One that has been forgotten still serves for a text without includes. */
  origin(id: number): Origin {
    return this.origins.get(id) ?? new Origin();
  }
}
