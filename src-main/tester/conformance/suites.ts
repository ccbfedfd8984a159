// The cases for each role, in the order in which they run.
import { didYouMean } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import type { CaseInfo, DeviceRole } from '../../../src-shared/tester/conformance.ts';
import type { Case, CaseGroup } from './case.ts';
import * as primaryCases from './cases/primary.ts';
import { frameRejectCases, optionalCommandCases, secondaryTimingCases } from './cases/secondary-commands.ts';
import * as linkCases from './cases/secondary-link.ts';
import { busyCases, recoveryCases, transferCases } from './cases/transfer.ts';
import * as primary from './steps/primary-states.ts';
import * as secondary from './steps/secondary-states.ts';

export type GroupedCase = Case & CaseInfo;

const GROUPS: Record<DeviceRole, readonly CaseGroup[]> = {
  secondary: [
    { name: 'contact', cases: [linkCases.secondaryContact] },
    linkCases.disconnectedCases,
    linkCases.secondaryModeCases,
    linkCases.secondaryAddressCases,
    linkCases.secondaryDamageCases,
    transferCases(secondary),
    recoveryCases(secondary),
    busyCases(secondary),
    frameRejectCases,
    secondaryTimingCases,
    optionalCommandCases,
  ],
  primary: [
    { name: 'contact', cases: [primaryCases.primaryContact] },
    primaryCases.primaryModeCases,
    primaryCases.primaryAddressCases,
    primaryCases.primaryDamageCases,
    transferCases(primary),
    recoveryCases(primary),
    busyCases(primary),
    primaryCases.primaryRejectCases,
    primaryCases.primaryTimingCases,
    primaryCases.optionalResponseCases,
  ],
};

/** The cases with these ids or in these groups, or all. `contact` is always among them, and comes first. */
export function chooseCases(role: DeviceRole, only?: readonly string[]): GroupedCase[] {
  const all = GROUPS[role].flatMap(({ name, cases }) => cases.map((one) => ({ ...one, group: name })));
  if (!only) return all;
  const names = all.flatMap(({ id, group }) => [id, group]);
  const unknown = only.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new UserError(`a ${role} has no case or group "${unknown}"${didYouMean(unknown, names)}`);
  }
  return all.filter(({ id, group }) => id === 'contact' || only.includes(id) || only.includes(group));
}

export function infoOfCase({ id, group, title, rule }: GroupedCase): CaseInfo {
  return { id, group, title, rule };
}

export function listCases(role: DeviceRole, only?: readonly string[]): CaseInfo[] {
  return chooseCases(role, only).map(infoOfCase);
}
