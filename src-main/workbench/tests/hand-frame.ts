// One frame from the composer, and what arrived after it.
import type { RunFrame, RunResults } from '../../../src-shared/api/tests.ts';
import { toHex } from '../../../src-shared/base/hex.ts';
import { opposite } from '../../../src-shared/frame/record.ts';
import { answerWaitMs, parseFrameText } from '../../../src-shared/tester/frame-text.ts';
import { describeFrame, loneFrame } from '../../../src-shared/tester/lone-frame.ts';
import type { SeenFrame } from '../../adapters/adapter.ts';
import type { Bench } from './bench.ts';
import { placeFrames } from './place-frames.ts';
import type { Job } from './runs.ts';

const TITLE_LENGTH = 60;

export function handFrameJob({ mux, port, tools, captures }: Bench, text: string): Job<RunResults['frame']> {
  const frame = parseFrameText(text, (address) => tools.moduloOf(address));
  const listenMs = answerWaitMs(mux.config, port);

  function describe(seen: SeenFrame, from: RunFrame['from']): RunFrame {
    const dir = from === 'tester' ? tools.sends : opposite(tools.sends);
    const summary = describeFrame(loneFrame(seen, dir, frame.modulo ?? tools.moduloOf(seen.bytes[0])));
    return { time: seen.timeMs / 1000, dir, from, bytes: toHex(seen.bytes), summary };
  }

  return {
    title: text.length > TITLE_LENGTH ? `${text.slice(0, TITLE_LENGTH)}…` : text,
    async work(signal) {
      const { sent, heard } = await tools.sendFrame(frame, { listenMs, signal });
      const frames = [
        ...sent.map((seen) => describe(seen, 'tester')),
        ...heard.map((seen) => describe(seen, 'device')),
      ];
      return { frames: await placeFrames(captures, mux.clock, port, frames), listenMs };
    },
  };
}
