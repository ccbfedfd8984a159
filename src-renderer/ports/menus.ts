// What can be done to a terminal and to a port.
import {
  type PortSnapshot,
  TERMINAL_REQUESTS,
  type TerminalRequest,
  type TerminalSnapshot,
} from '../../src-shared/status/snapshot.ts';
import { api } from '../state/engine.ts';
import { attempt, question } from '../state/notices.ts';
import { capture, place } from '../state/place.ts';
import type { MenuGroup, MenuItem } from '../ui/menu.ts';
import { beginSetup } from './setup/setup.ts';

const REQUESTS: Record<TerminalRequest, { label: string; hint: string }> = {
  enable: { label: 'Enable', hint: 'Bring the link up' },
  disable: { label: 'Disable', hint: 'Take the link down' },
  activate: { label: 'Activate', hint: 'Accept messages again' },
  deactivate: { label: 'Deactivate', hint: 'Answer RNR, but keep sending' },
};

function requestItems(what: string, ask: (request: TerminalRequest) => Promise<void>): MenuItem[] {
  return TERMINAL_REQUESTS.map((request) => ({
    ...REQUESTS[request],
    run: () => attempt(`${request} ${what}`, () => ask(request)),
  }));
}

export function resetCounters(which: { zlu?: number; port?: string }): Promise<void> {
  return attempt('reset the counters', () => api().live.resetCounters(which));
}

export function terminalMenu({ config: { zlu, name } }: TerminalSnapshot): MenuGroup[] {
  return [
    {
      heading: `ZLU ${zlu} · ${name}`,
      items: requestItems(`ZLU ${zlu}`, (request) => api().live.request(zlu, request)),
    },
    { items: [{ label: 'Reset counters', run: () => resetCounters({ zlu }) }] },
  ];
}

export function portMenu({ config: { name }, role }: PortSnapshot): MenuGroup[] {
  const requests = requestItems(`port ${name}`, (request) => api().live.requestOfPort(name, request));
  return [
    {
      heading: `Port ${name}`,
      items: [
        { label: 'Change set-up…', run: () => beginSetup(name) },
        { label: 'Remove…', run: () => askToRemove(name, role) },
      ],
    },
    ...(role === 'monitor' ? [] : [{ heading: 'All its terminals', items: requests }]),
  ];
}

function askToRemove(name: string, role: PortSnapshot['role']): void {
  const effect =
    role === 'monitor' ? 'It stops listening' : 'Its stations go silent, and messages that wait are not sent';
  question.value = {
    title: `Remove port ${name}?`,
    text: `${effect}. Its frames stay in the recording, and other ports run on.`,
    choices: [{ label: 'Remove', run: () => attempt(`remove port ${name}`, () => remove(name)) }],
  };
}

async function remove(name: string): Promise<void> {
  await api().ports.remove(name);
  if (capture.value?.kind === 'live' && place.value.port === name) place.value.port = undefined;
}
