// The tabs of the window. A new view is a folder and one line here.
import { defineAsyncComponent } from 'vue';
import DraftBadge from '../configuration/DraftBadge.vue';
import FindingsBadge from '../findings/FindingsBadge.vue';
import FindingsView from '../findings/FindingsView.vue';
import LadderList from '../ladder/LadderList.vue';
import LogView from '../log/LogView.vue';
import MonitorView from '../monitor/MonitorView.vue';
import TestView from '../test/TestView.vue';
import FramesWithDetail from '../trace/FramesWithDetail.vue';
import TraceList from '../trace/TraceList.vue';
import type { Tab } from '../ui/tabs.ts';

// The terminal emulator, the editor and the plots are most of the window's code, and the trace need not wait for them.
const ConsoleView = defineAsyncComponent(() => import('../console/ConsoleView.vue'));
const ConfigurationView = defineAsyncComponent(() => import('../configuration/ConfigurationView.vue'));
const StatisticsView = defineAsyncComponent(() => import('../statistics/StatisticsView.vue'));

export const MAIN_TABS: Tab[] = [
  {
    id: 'trace',
    label: 'Trace',
    view: FramesWithDetail,
    props: { list: TraceList, paneName: 'frame detail', detailPx: 330 },
  },
  {
    id: 'ladder',
    label: 'Ladder',
    view: FramesWithDetail,
    props: { list: LadderList, paneName: 'ladder detail', detailPx: 304 },
  },
  { id: 'monitor', label: 'Monitor', view: MonitorView },
  { id: 'statistics', label: 'Statistics', view: StatisticsView },
  { id: 'test', label: 'Test', view: TestView },
  { id: 'configuration', label: 'Configuration', view: ConfigurationView, badge: DraftBadge },
];

export const LOWER_TABS: Tab[] = [
  { id: 'findings', label: 'Findings', view: FindingsView, badge: FindingsBadge },
  { id: 'zterm', label: 'zterm', view: ConsoleView, props: { kind: 'zterm' } },
  { id: 'zmntr', label: 'zmntr', view: ConsoleView, props: { kind: 'zmntr' } },
  { id: 'log', label: 'Log', view: LogView },
];
