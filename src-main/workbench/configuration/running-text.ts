// The text of a running mux. It follows every change to the ports, whether by a dialog or by a console.
import { UserError } from '../../../src-shared/base/user-error.ts';
import { isSameConfig } from '../../../src-shared/config/changes.ts';
import { formatAnsw } from '../../../src-shared/config/format.ts';
import type { MuxConfig } from '../../../src-shared/config/model.ts';
import { Rewriter } from '../../../src-shared/config/rewrite.ts';
import { Origin } from './origin.ts';

let lastRevision = 0;

export class RunningText {
  private latest: { config: MuxConfig; text: string; revision: number } | undefined;

  /** Without a text, one is made from the configuration. */
  constructor(
    readonly origin = new Origin(),
    private readonly text?: string,
  ) {}

  of(config: MuxConfig): { text: string; revision: number } {
    if (this.latest?.config !== config) {
      this.latest = { config, text: this.rewritten(config) ?? formatAnsw(config), revision: ++lastRevision };
    }
    return this.latest;
  }

  /** Undefined where the text cannot be made to say it, as when the port is in an included file. */
  private rewritten(config: MuxConfig): string | undefined {
    const { origin, text } = this;
    if (text === undefined) return undefined;
    const { config: old, statements } = origin.parseAgain(text);
    if (!old) return undefined;
    if (isSameConfig(old, config)) return text;
    const rewriter = new Rewriter({ file: origin.name, text }, statements);
    try {
      rewriter.setPorts(old, config);
    } catch (error) {
      if (error instanceof UserError) return undefined;
      throw error;
    }
    const result = origin.parseAgain(rewriter.result()).config;
    return result && isSameConfig(result, config) ? rewriter.result() : undefined;
  }
}
