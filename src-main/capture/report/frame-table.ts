// Frames as the rows of a table, for the trace and for the frames around a finding.
import { hexByte } from '../../../src-shared/base/hex.ts';
import { type Content, type Html, html } from '../../../src-shared/base/html.ts';
import type { Tone } from '../../../src-shared/base/report-page.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { displayBytes } from '../../../src-shared/decode/field.ts';
import { FINDINGS } from '../../../src-shared/decode/findings.ts';
import { summarize } from '../../../src-shared/decode/summary.ts';
import { controlText } from '../exporters/control-text.ts';
import { TimeText, hasDate } from '../exporters/time-text.ts';

const BYTES_SHOWN = 8;
const MOST_TEXT_CHARACTERS = 400;
export const SEVERITIES = ['error', 'warning', 'note'] as const;

/** Text that a file supplies has no bound of its own. */
export function shortened(text: string): string {
  return text.length > MOST_TEXT_CHARACTERS ? `${text.slice(0, MOST_TEXT_CHARACTERS)}…` : text;
}

/** `2026-01-14 09:30:00.000125 UTC`, or `12.000125 s`. */
export function fullTime(timeUs: number): string {
  const text = new TimeText().of(timeUs);
  return hasDate(timeUs) ? text.replace('T', ' ').replace('Z', ' UTC') : `${text} s`;
}

// The markup is kept as it is written, since a row comes thousands of times.
export class FrameTable {
  private readonly times = new TimeText();

  constructor(
    private readonly showsPorts: boolean,
    /** Where the capture runs over midnight. */
    private readonly showsDates: boolean,
  ) {}

  table(rows: Content): Html {
    const labels = ['Time', this.showsPorts && 'Port', 'Way', 'Addr', 'Control', 'What it says', 'Bytes'];
    const heads = labels.map((label) => label && html`<th>${label}</th>`);
    // prettier-ignore
    return html`<table><thead><tr><th class="number">Frame</th>${heads}</tr></thead><tbody>${rows}</tbody></table>`;
  }

  /** `number` is the frame's number, as a link or as the target of one. */
  frameRow(frame: AnalyzedFrame, number: Content): Html {
    const { record, direction, findings } = frame;
    const tone = SEVERITIES.find((severity) => findings.some(({ code }) => FINDINGS[code].severity === severity));
    const way = (direction === 'command' ? 'P→S' : 'S→P') + (frame.directionInferred ? '?' : '');
    const address = record.bytes.length > 0 && hexByte(record.bytes[0]!);
    const comment = record.comment !== undefined && html`<br /><em>Comment: ${shortened(record.comment)}</em>`;
    // prettier-ignore
    return html`<tr class="${tone}"><td class="number">${number}</td>${this.place(record)}<td class="${direction} nowrap">${way}</td><td class="mono">${address}</td><td class="mono nowrap">${controlText(frame)}</td><td>${shortened(summarize(frame))}${comment}</td><td class="mono nowrap muted">${displayBytes(record.bytes, BYTES_SHOWN)}</td></tr>
`;
  }

  /** For an event, or for frames that are folded. */
  remarkRow(place: { timeUs: number; port?: string }, text: string, tone?: Tone): Html {
    // prettier-ignore
    return html`<tr class="${tone ?? 'muted'}"><td></td>${this.place(place)}<td colspan="5"><em>${shortened(text)}</em></td></tr>
`;
  }

  private place({ timeUs, port = '' }: { timeUs: number; port?: string }): Html {
    const time = this.times.of(timeUs).replace('T', ' ').replace('Z', '');
    const shown = hasDate(timeUs) ? time.slice(this.showsDates ? 5 : 11) : time;
    // prettier-ignore
    return html`<td class="mono nowrap">${shown}</td>${this.showsPorts && html`<td>${shortened(port)}</td>`}`;
  }
}
