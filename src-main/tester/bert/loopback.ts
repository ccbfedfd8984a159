// The self-test with which an owner proves an adapter: a short BERT round its own loop, or else round a plug.
import type { BertResult, LoopbackOptions, LoopbackResult } from '../../../src-shared/tester/tools.ts';
import type { Adapter } from '../../adapters/adapter.ts';
import type { ToolRun } from '../tool-run.ts';
import { bert } from './bert.ts';

const T1_MS = 500;

export async function loopbackTest(
  adapter: Adapter,
  { external, ...size }: LoopbackOptions,
  run: ToolRun<BertResult>,
): Promise<LoopbackResult> {
  const isInternal = !external && adapter.setLoopback !== undefined;
  const result = await bert(adapter, { target: 'loopback', internalLoop: isInternal, t1Ms: T1_MS, ...size }, run);
  const passed = result.good === result.frames && !result.problem && !result.interrupted;
  return { ...result, loop: isInternal ? 'internal' : 'external', passed };
}
