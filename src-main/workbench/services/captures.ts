import { z } from 'zod';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { Service } from '../service.ts';
import type { Parts } from '../workbench.ts';
import { captureId, frameNumber } from './arguments.ts';

export function capturesService({ captures }: Parts): Service<'captures'> {
  function close(id: number): Promise<void> {
    const shown = captures.get(id);
    if (shown.facts.kind === 'live') throw new UserError("the live line's recording cannot be closed, only stopped");
    return captures.remove(shown);
  }

  return {
    state: () => captures.state(),
    calls: {
      close: { args: [captureId], run: close },
      setComment: {
        args: [captureId, frameNumber, z.string()],
        run: (id, n, text) => captures.setComment(id, n, text),
      },
    },
  };
}
