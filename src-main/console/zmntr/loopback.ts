import { bertLines } from '../../../src-shared/tester/bert-text.ts';
import {
  BERT_DEFAULTS,
  LONGEST_BERT_FRAME_BYTES,
  LOOPBACK_FRAMES,
  TOOL_LIMITS,
} from '../../../src-shared/tester/tools.ts';
import { loopbackTest } from '../../tester/bert/loopback.ts';
import { integer, keyword, optional } from '../arguments.ts';
import { command } from '../command.ts';
import { PORT, nameOfPort } from '../ports.ts';

export const LOOPBACK = command({
  name: 'LB',
  summary: "Test a port's adapter round a loop",
  details: [
    'An adapter that can loop itself does so. Any other needs a loopback plug.',
    "The port's terminals stand still meanwhile.",
  ],
  example: 'lb 0:0',
  arguments: {
    ...PORT,
    external: optional(keyword('Use a plug even so, to test the line drivers and the cable', ['external'])),
    frames: optional(integer('How many', ...TOOL_LIMITS.frames), LOOPBACK_FRAMES),
    len: optional(integer('Bytes in each', 1, LONGEST_BERT_FRAME_BYTES), BERT_DEFAULTS.frameBytes),
  },
  async run({ external, frames, len, ...place }, context) {
    const { mux, signal } = context;
    const name = nameOfPort(place);
    const line = mux.portTools(name).lend('a loopback test');
    const options = { external: external !== undefined, frames, frameBytes: len };
    const result = await loopbackTest(line, options, { clock: mux.clock, signal });
    const test = `Port ${name}, ${line.info.description}: ${result.loop} loopback test`;
    for (const text of bertLines(result)) await context.print(text);
    if (result.passed) await context.print(`${test} passed`);
    else if (result.interrupted) await context.undelivered(`${test} interrupted`);
    else await context.undelivered(`${test} failed${result.problem ? `: ${result.problem}` : ''}`);
  },
});
