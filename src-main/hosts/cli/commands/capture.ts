import { once } from 'node:events';
import { Command } from 'commander';
import { counted, formatDuration } from '../../../../src-shared/base/text.ts';
import { muxConfig, portConfig } from '../../../../src-shared/config/model.ts';
import { type RecordSink, isIntact } from '../../../../src-shared/frame/record.ts';
import { startMux } from '../../../mux/start-mux.ts';
import { realClock } from '../../../system/real-clock.ts';
import { collect, examples, integerBetween, positiveNumber } from '../arguments.ts';
import { keptAlive } from '../kept-alive.ts';
import { lineLog } from '../line-log.ts';
import {
  LINE_OPTION,
  type LineFlags,
  PORT_NAME,
  WRITE_OPTION,
  lineSettingsOf,
  withLineSettings,
  withRecording,
} from '../line-options.ts';
import { type RingFlags, ringOptionsOf, withRingOptions } from '../ring-options.ts';
import { showStatusLine } from '../status-line.ts';
import { interruption, tell } from '../terminal.ts';

interface Flags extends LineFlags, RingFlags {
  line: string[];
  write: string;
  count?: number;
  duration?: number;
}

async function capture(flags: Flags): Promise<void> {
  const enough = new AbortController();
  const ended = once(AbortSignal.any([enough.signal, interruption()]), 'abort');
  const tally = { frames: 0, damaged: 0 };
  const counting = (recorder: RecordSink): RecordSink => ({
    write(record) {
      if (tally.frames === flags.count) return;
      recorder.write(record);
      if (record.kind !== 'frame') return;
      if (!isIntact(record)) tally.damaged++;
      if (++tally.frames === flags.count) enough.abort();
    },
  });

  const port = portConfig(PORT_NAME, { ...lineSettingsOf(flags), lines: flags.line });
  const { ring, trigger } = ringOptionsOf(flags);
  const seen = (): string =>
    counted(tally.frames, 'frame') + (tally.damaged > 0 ? `, ${tally.damaged} of them damaged` : '');

  async function record(recorder: RecordSink | undefined): Promise<void> {
    const mux = await startMux(muxConfig({ ports: [port] }), { sink: counting(recorder!), log: lineLog() });
    const place = ring ? `numbered files named after ${flags.write}` : flags.write;
    tell(`Recording to ${place}${trigger ? ' when the trigger matches' : ''}. Ctrl-C stops.`);
    const startMs = realClock.nowMs();
    const endStatus = showStatusLine(
      () => `${seen()} in ${formatDuration(Math.max(1000, realClock.nowMs() - startMs))}`,
    );
    const cancel = flags.duration ? realClock.after(flags.duration * 1000, () => enough.abort()) : undefined;
    await keptAlive(ended);
    cancel?.();
    endStatus();
    await mux.close();
  }

  let isWhole = !trigger;
  // With no station to keep running, there is no point in going on without the recording.
  function onProblem(): void {
    isWhole = false;
    enough.abort();
  }
  await withRecording(flags.write, record, { ring, trigger, onProblem });
  tell(`${isWhole ? 'Recorded' : 'Saw'} ${seen()}.`);
}

const command = new Command('capture')
  .description('Record a line without ever sending a frame.')
  .requiredOption(LINE_OPTION[0], `${LINE_OPTION[1]}; twice for the two sides of a tap`, collect)
  .requiredOption(...WRITE_OPTION)
  .option('--count <n>', 'stop after so many frames', integerBetween(1))
  .option('--duration <s>', 'stop after so many seconds', positiveNumber)
  .addHelpText(
    'after',
    examples(
      'zscope capture --line "serial:/dev/ttyUSB0?baud=9600" -w line.pcapng --duration 60',
      'zscope capture --line "serial:/dev/ttyUSB0?dir=command" --line "serial:/dev/ttyUSB1?dir=response" -w tap.pcapng',
      'zscope capture --line listen:4000 -w line.pcapng --ring-time 1h --ring-files 336',
      'zscope capture --line listen:4000 -w fault.pcapng --trigger finding --before 10m --after 2m',
    ),
  )
  .action(capture);

export default withLineSettings(withRingOptions(command));
