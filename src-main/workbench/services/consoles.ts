import { z } from 'zod';
import { CONSOLE_KINDS, MAX_CONSOLE_INPUT_CHARS } from '../../../src-shared/api/consoles.ts';
import { ConsoleSession } from '../console-session.ts';
import type { Service } from '../service.ts';
import type { Parts } from '../workbench.ts';

const kind = z.enum(CONSOLE_KINDS);

export function consolesService({ live }: Parts): Service<'consoles'> {
  const sessions = { zterm: new ConsoleSession('zterm', live), zmntr: new ConsoleSession('zmntr', live) };
  return {
    calls: {
      read: { args: [kind, z.int().min(0)], run: (kind, from, caller) => sessions[kind].read(from, caller) },
      write: {
        args: [kind, z.string().max(MAX_CONSOLE_INPUT_CHARS)],
        run: (kind, keys, caller) => sessions[kind].write(keys, caller),
      },
      resize: { args: [kind, z.int().min(1).max(10_000)], run: (kind, columns) => sessions[kind].resize(columns) },
    },
    close: () => Object.values(sessions).forEach((session) => session.close()),
  };
}
