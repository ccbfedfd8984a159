import { hexByte } from '../../../src-shared/base/hex.ts';
import { type Content, type Html, html } from '../../../src-shared/base/html.ts';
import { badge } from '../../../src-shared/base/report-page.ts';
import { counted } from '../../../src-shared/base/text.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { FINDINGS, type Finding, type FindingCode } from '../../../src-shared/decode/findings.ts';
import { Slicer } from '../../system/slices.ts';
import { type FrameTable, SEVERITIES, shortened } from './frame-table.ts';

const MOST_CARDS = 100;

/** A finding that concerns the frames of the report, and the first of them that it concerns. */
export interface PlacedFinding {
  finding: Finding;
  at: number;
}

export interface FindingsSetting {
  table: FrameTable;
  framesAround: (n: number, port: string) => AnalyzedFrame[];
  /** A frame's number, as a link where the trace has its row. */
  link: (n: number) => Content;
  signal?: AbortSignal;
}

function byKind(placed: readonly PlacedFinding[]): PlacedFinding[][] {
  const kinds = new Map<FindingCode, PlacedFinding[]>();
  for (const item of placed.toSorted(worstFirst)) {
    if (!kinds.get(item.finding.code)?.push(item)) kinds.set(item.finding.code, [item]);
  }
  return [...kinds.values()];
}

function worstFirst({ finding: one }: PlacedFinding, { finding: other }: PlacedFinding): number {
  return SEVERITIES.indexOf(one.severity) - SEVERITIES.indexOf(other.severity) || one.first - other.first;
}

/** Each kind in turn gives its next, so that a thousand of one kind cannot crowd out the only one of another. */
function chooseCards(kinds: PlacedFinding[][]): PlacedFinding[] {
  const turns = Array.from({ length: MOST_CARDS }, (_, turn) => kinds.flatMap((kind) => kind[turn] ?? []));
  return turns.flat().slice(0, MOST_CARDS).sort(worstFirst);
}

function overview(kinds: PlacedFinding[][], cards: PlacedFinding[]): Html {
  const rows = kinds.map((kind) => {
    const { code, severity } = kind[0]!.finding;
    const numbers = [kind.length, kind.reduce((total, { finding }) => total + finding.count, 0)];
    return html`<tr>
      <td>${badge(severity, severity)}</td>
      <td><a href="#finding-${cards.indexOf(kind[0]!) + 1}">${FINDINGS[code].title}</a></td>
      ${numbers.map((number) => html`<td class="number">${number.toLocaleString('en-US')}</td>`)}
    </tr>`;
  });
  return html`<table>
    <tr>
      <th>Severity</th>
      <th>Kind</th>
      <th class="number">Findings</th>
      <th class="number">Times seen</th>
    </tr>
    ${rows}
  </table>`;
}

function card({ finding, at }: PlacedFinding, number: number, { table, framesAround, link }: FindingsSetting): Html {
  const { code, severity, port, address, first, last, count, message } = finding;
  const station = address !== undefined && `, station ${hexByte(address)}`;
  const where = first === last ? ['frame ', link(first)] : ['frames ', link(first), ' to ', link(last)];
  const rows = framesAround(at, port).map((frame) =>
    table.frameRow(frame, frame.n === at ? html`<b>${link(at)}</b>` : link(frame.n)),
  );
  return html`<section class="card ${severity}" id="finding-${number}">
    <h3>${badge(severity, severity)} ${FINDINGS[code].title}</h3>
    <p class="muted">Port ${shortened(port)}${station} · ${where}${count > 1 && ` · ${counted(count, 'time')}`}</p>
    <p>${message}</p>
    ${rows.length > 0 ? table.table(rows) : html`<p class="muted">The recording no longer holds these frames.</p>`}
  </section>`;
}

export function findingsOmission(placed: readonly PlacedFinding[]): string | undefined {
  if (placed.length <= MOST_CARDS) return undefined;
  return `The report describes ${MOST_CARDS} of ${counted(placed.length, 'finding')}: the first of each kind.`;
}

export async function findingsSection(placed: readonly PlacedFinding[], setting: FindingsSetting): Promise<Html> {
  const kinds = byKind(placed);
  const chosen = chooseCards(kinds);
  const slicer = new Slicer(setting.signal);
  const cards: Html[] = [];
  for (const item of chosen) {
    cards.push(card(item, cards.length + 1, setting));
    if (slicer.isDue) await slicer.pause();
  }
  const omission = findingsOmission(placed);
  return html`<h2 id="findings">Findings</h2>
    ${placed.length === 0 && html`<p class="card good">The analysis found nothing wrong with these frames.</p>`}
    ${placed.length > 1 && overview(kinds, chosen)} ${omission && html`<p class="card note">${omission}</p>`} ${cards}`;
}
