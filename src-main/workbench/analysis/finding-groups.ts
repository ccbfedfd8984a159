import type { FindingGroup, FindingsSummary } from '../../../src-shared/api/analysis.ts';
import { filterFor } from '../../../src-shared/decode/filter/write.ts';
import type { Finding, FindingCode } from '../../../src-shared/decode/findings.ts';
import { FRAME_FIELDS } from '../../../src-shared/decode/frame-fields.ts';
import type { Capture } from '../../capture/contract.ts';
import { isWorse } from '../trace/frame-row.ts';

/** The address in such a frame may be part of the damage, so it cannot pick out a station's frames. */
const DAMAGE: readonly FindingCode[] = ['bad-fcs', 'aborted', 'short-frame'];
/** Keeps a filter short enough to read. */
const MAX_EXCLUDED_STATIONS = 8;

const keyOf = ({ code, port, address }: Finding): string => `${code} ${address ?? ''} ${port}`;

/** A capture's findings at one moment, by kind and station. */
export class FindingGroups {
  private readonly members = new Map<string, Finding[]>();
  private readonly groups: FindingGroup[];

  constructor(private readonly capture: Capture) {
    for (const finding of capture.findings()) {
      const key = keyOf(finding);
      if (!this.members.get(key)?.push(finding)) this.members.set(key, [finding]);
    }
    // Not by count, which would shuffle the rows of a live line under the reader's eyes.
    this.groups = [...this.members]
      .map(([key, findings]) => groupOf(key, findings))
      .sort((a, b) => Number(isWorse(b.severity, a.severity)) - Number(isWorse(a.severity, b.severity)));
  }

  summary(port: string | undefined, groupCount: number): FindingsSummary {
    const groups = this.onPort(port);
    const totals = { error: 0, warning: 0, note: 0 };
    for (const { key } of groups) for (const { severity } of this.findingsOf(key)) totals[severity]++;
    const listed = groups.slice(0, groupCount).map((group) => ({ ...group, filter: this.filterOf(group) }));
    return { totals, groupCount: groups.length, groups: listed };
  }

  findingsOf(key: string): Finding[] {
    return this.members.get(key) ?? [];
  }

  /** The first frame from `n` on at which a warning or an error begins. */
  troubleFrom(port: string | undefined, n: number): number | undefined {
    const isTrouble = ({ first, severity }: Finding): boolean => first >= n && severity !== 'note';
    const firsts = this.onPort(port).flatMap(({ key }) => this.findingsOf(key).find(isTrouble)?.first ?? []);
    return firsts.sort((a, b) => a - b)[0];
  }

  private onPort(port: string | undefined): FindingGroup[] {
    return this.groups.filter((group) => (port ?? group.port) === group.port);
  }

  private filterOf(group: FindingGroup): string | undefined {
    const { capture } = this;
    const isMarked = (n: number): boolean =>
      n >= capture.firstFrame && n <= capture.lastFrame && capture.frame(n).findings.some(isOfKind);
    const isOfKind = ({ code }: { code: FindingCode }): boolean => code === group.code;
    if (!isMarked(group.last) && !isMarked(group.first)) return undefined;
    const port = capture.ports.length > 1 ? [filterFor(FRAME_FIELDS.port, group.port)] : [];
    return [filterFor(FRAME_FIELDS.finding, group.code), ...port, ...this.stationTests(group)].join(' and ');
  }

  private stationTests({ code, port, address }: FindingGroup): string[] {
    const isAt = (station: number): string => filterFor(FRAME_FIELDS.address, station);
    if (address !== undefined && !DAMAGE.includes(code)) return [isAt(address)];
    const others = this.groups.flatMap((other) =>
      other.code === code && other.port === port && other.address !== address ? (other.address ?? []) : [],
    );
    if (others.length > MAX_EXCLUDED_STATIONS && address !== undefined) return [isAt(address)];
    return others.slice(0, MAX_EXCLUDED_STATIONS).map((other) => `not ${isAt(other)}`);
  }
}

function groupOf(key: string, findings: Finding[]): FindingGroup {
  let [telling, count, last] = [findings[0]!, 0, 0];
  for (const finding of findings) {
    if (!isWorse(telling.severity, finding.severity)) telling = finding;
    count += finding.count;
    last = Math.max(last, finding.last);
  }
  return { ...telling, key, first: findings[0]!.first, last, count, occasions: findings.length };
}
