import type { Component } from 'vue';
import type { TestTool } from '../../src-shared/tester/suitability.ts';
import BertTool from './BertTool.vue';
import ComposerTool from './composer/ComposerTool.vue';
import ConformanceTool from './conformance/ConformanceTool.vue';
import FaultsTool from './faults/FaultsTool.vue';
import LoopbackTool from './LoopbackTool.vue';
import ReplayTool from './ReplayTool.vue';
import RepliesTool from './RepliesTool.vue';
import ScanTool from './ScanTool.vue';

export const TOOLS: Record<TestTool, { label: string; purpose: string; view: Component }> = {
  conformance: { label: 'Conformance', purpose: 'Does it keep the rules?', view: ConformanceTool },
  scan: { label: 'Scan', purpose: 'Who is on the line?', view: ScanTool },
  bert: { label: 'BERT', purpose: 'How good is the line?', view: BertTool },
  loopback: { label: 'Loopback', purpose: 'Does the adapter work?', view: LoopbackTool },
  replay: { label: 'Replay', purpose: 'Send a capture again', view: ReplayTool },
  frame: { label: 'Composer', purpose: 'Send any one frame', view: ComposerTool },
  faults: { label: 'Faults', purpose: 'Does it recover?', view: FaultsTool },
  replies: { label: 'Replies', purpose: 'Answer a host', view: RepliesTool },
};
