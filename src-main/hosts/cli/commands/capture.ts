import { once } from 'node:events';
import { Command } from 'commander';
import { counted } from '../../../../src-shared/base/text.ts';
import { muxConfig, portConfig } from '../../../../src-shared/config/model.ts';
import { type RecordSink, isIntact } from '../../../../src-shared/frame/record.ts';
import { startMux } from '../../../mux/start-mux.ts';
import { realClock } from '../../../system/real-clock.ts';
import { collect, examples, integerBetween, positiveNumber } from '../arguments.ts';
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
import { interruption, tell } from '../terminal.ts';

interface Flags extends LineFlags {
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
  await withRecording(flags.write, async (recorder) => {
    const mux = await startMux(muxConfig({ ports: [port] }), { sink: counting(recorder!), log: lineLog() });
    tell(`Recording to ${flags.write}. Ctrl-C stops.`);
    const cancel = flags.duration ? realClock.after(flags.duration * 1000, () => enough.abort()) : undefined;
    await ended;
    cancel?.();
    await mux.close();
  });
  tell(`Recorded ${counted(tally.frames, 'frame')}${tally.damaged > 0 ? `, ${tally.damaged} of them damaged` : ''}.`);
}

export default withLineSettings(
  new Command('capture')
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
      ),
    )
    .action(capture),
);
