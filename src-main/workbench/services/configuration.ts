import { basename } from 'node:path';
import { z } from 'zod';
import { type ConfigText, MAX_EDITED_CHARACTERS, type RunningConfig } from '../../../src-shared/api/configuration.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { lineChecker } from '../../mux/config-file.ts';
import { replaceFile } from '../../system/replace-file.ts';
import type { Origin } from '../configuration/origin.ts';
import { RunningText } from '../configuration/running-text.ts';
import type { Caller, Service } from '../service.ts';
import type { Parts } from '../workbench.ts';
import { fileName } from './arguments.ts';

const originId = z.int().min(0);
const text = z.string().max(MAX_EDITED_CHARACTERS);

export function configurationService({ live, configFiles }: Parts): Service<'configuration'> {
  function offer(origin: Origin, text: string): ConfigText {
    configFiles.remember(origin);
    return { originId: origin.id, name: origin.name, text };
  }

  function running(): RunningConfig | undefined {
    const now = live.text();
    return now && { ...offer(now.origin, now.text), config: live.runningMux().config, revision: now.revision };
  }

  async function apply(id: number, text: string, { host }: Caller): Promise<{ captureId: number }> {
    const origin = configFiles.origin(id);
    const config = configFiles.check(origin, text, host.files);
    await live.apply(config, new RunningText(origin, text));
    configFiles.refused = undefined;
    return { captureId: live.state().recording!.captureId };
  }

  async function save(
    id: number,
    text: string,
    { host }: Caller,
  ): Promise<{ name: string; downloadUrl?: string } | undefined> {
    const origin = configFiles.origin(id);
    const place = await host.chooseSave({ name: origin.name, label: 'Configuration', extension: 'answ' });
    if (!place) return undefined;
    await replaceFile(place.path, (file) => file.writeFile(origin.forSaving(text)));
    const downloadUrl = place.offerDownload?.();
    return { name: downloadUrl ? basename(place.path) : place.path, downloadUrl };
  }

  return {
    state: () => ({ revision: live.text()?.revision ?? 0, refusedId: configFiles.refused?.id }),
    calls: {
      running: { args: [], run: running },
      refused: { args: [], run: () => configFiles.refused && offer(configFiles.refused, configFiles.refused.text!) },
      include: {
        args: [originId, fileName, fileName],
        run: (id, name, fromFile, { host }) => configFiles.origin(id).include(name, fromFile, host.files),
      },
      checkLines: { args: [z.array(text).max(4096)], run: checkLines },
      apply: { args: [originId, text], run: apply },
      save: { args: [originId, text], run: save },
    },
  };
}

function checkLines(lines: string[]): string[] {
  const check = lineChecker();
  return lines.map((line) => {
    try {
      check(line);
      return '';
    } catch (error) {
      if (error instanceof UserError) return error.message;
      throw error;
    }
  });
}
