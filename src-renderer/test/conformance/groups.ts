import type { CaseInfo } from '../../../src-shared/tester/conformance.ts';

const TITLES: Record<string, string> = {
  contact: 'Contact',
  disconnected: 'While disconnected',
  mode: 'Mode setting',
  addressing: 'Addressing',
  damage: 'Damaged frames',
  transfer: 'Data transfer',
  recovery: 'Recovery',
  busy: 'Busy (RNR)',
  reject: 'Frame reject',
  timing: 'Timing',
  optional: 'Optional features',
};

export function groupsOf<Case extends CaseInfo>(cases: readonly Case[]): { title: string; cases: Case[] }[] {
  return [...new Set(cases.map(({ group }) => group))].map((name) => ({
    title: TITLES[name] ?? name,
    cases: cases.filter(({ group }) => group === name),
  }));
}
