// A mux from a configuration file, with its recording.
import { UserError } from '../../src-shared/base/user-error.ts';
import { type RecorderOptions, openRecorder } from '../capture/recorder.ts';
import { isSameFile } from '../system/same-file.ts';
import type { ConfigFile } from './config-file.ts';
import type { Mux } from './contract.ts';
import type { Log } from './log.ts';
import { startMux } from './start-mux.ts';

export interface RecordedMux {
  mux: Mux;
  /** Throws if the recording is incomplete. */
  close(): Promise<void>;
}

export async function startRecordedMux(
  { config, paths }: ConfigFile,
  { recording, log, ...options }: RecorderOptions & { recording?: string; log?: Log },
): Promise<RecordedMux> {
  if (recording !== undefined && paths.some((path) => isSameFile(path, recording))) {
    throw new UserError(`${recording} is the configuration. Record to another file, such as line.pcapng`);
  }
  let problem: string | undefined;
  function onProblem(text: string): void {
    problem = text;
    log?.write('recorder', 'failure', text);
  }
  const onNotice = (text: string): void => log?.write('recorder', 'notice', text);
  const recorder =
    recording === undefined ? undefined : await openRecorder(recording, { ...options, onProblem, onNotice });
  const mux = await startMux(config, { log, sink: recorder }).catch(async (error: unknown) => {
    await recorder?.close();
    throw error;
  });
  return {
    mux,
    async close() {
      await mux.close().finally(() => recorder?.close());
      if (problem !== undefined) throw new UserError(problem);
    },
  };
}
