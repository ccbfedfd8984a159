import { hexByte } from '../../../src-shared/base/hex.ts';
import { type Html, html } from '../../../src-shared/base/html.ts';
import { factList } from '../../../src-shared/base/report-page.ts';
import { counted, formatDuration, percent } from '../../../src-shared/base/text.ts';
import type { Distribution, PortStatistics, Traffic } from '../../../src-shared/decode/statistics.ts';
import { shortened } from './frame-table.ts';

const MOST_PORTS = 32;
/** A noisy line makes up addresses, so the busiest come first. */
const MOST_STATIONS = 64;
const UNKNOWN = '–';

const whole = (value: number | undefined): string =>
  value === undefined ? UNKNOWN : Math.round(value).toLocaleString('en-US');
const withShare = (count: number, share: number): string => (count === 0 ? '0' : `${whole(count)} (${percent(share)})`);
const time = (times: Distribution | undefined, key: keyof Distribution): string =>
  times ? formatDuration(times[key]) : UNKNOWN;

const COLUMNS: [label: string, text: (traffic: Traffic) => string][] = [
  ['Frames', ({ frames }) => whole(frames)],
  ['Damaged', ({ damaged, errorRate }) => withShare(damaged, errorRate)],
  ['Sent again', ({ retransmissions, retransmissionRate }) => withShare(retransmissions, retransmissionRate)],
  ['Polls', ({ polls }) => whole(polls)],
  ['Unanswered', ({ unansweredPolls }) => whole(unansweredPolls)],
  ['Goodput, bit/s', ({ goodputBps }) => whole(goodputBps)],
  ['Utilisation', ({ utilisation }) => (utilisation === undefined ? UNKNOWN : percent(utilisation))],
  ['Poll cycle, median', ({ pollCycleMs }) => time(pollCycleMs, 'p50')],
  ['Response, median', ({ responseMs }) => time(responseMs, 'p50')],
  ['Response, 99 %', ({ responseMs }) => time(responseMs, 'p99')],
  ['Response, longest', ({ responseMs }) => time(responseMs, 'max')],
];

function row(label: string, traffic: Traffic): Html {
  return html`<tr>
    <td class="nowrap">${label}</td>
    ${COLUMNS.map(([, text]) => html`<td class="number">${text(traffic)}</td>`)}
  </tr>`;
}

function portPart(port: PortStatistics, description: string | undefined): Html {
  const busiest = port.stations.toSorted((one, other) => other.frames - one.frames).slice(0, MOST_STATIONS);
  const stations = port.stations.filter((station) => busiest.includes(station));
  const unlisted = port.stations.length - stations.length;
  const types = Object.entries(port.byType).sort(([, one], [, other]) => other - one);
  return html`<h3>Port ${shortened(port.port)}</h3>
    ${factList([
      ['Line', description && shortened(description)],
      ['Rate', port.rateBps && `${whole(port.rateBps)} bit/s`],
      ['Frames by type', types.map(([type, count]) => `${type} ${whole(count)}`).join(' · ') || undefined],
      ['Lost by the capture', port.lost > 0 ? counted(port.lost, 'frame') : undefined],
      ['Discarded by the adapter', port.discarded > 0 ? counted(port.discarded, 'damaged frame') : undefined],
    ])}
    <table>
      <tr>
        <th>Station</th>
        ${COLUMNS.map(([label]) => html`<th class="number">${label}</th>`)}
      </tr>
      ${stations.map((station) => row(hexByte(station.address), station))}
      ${(stations.length !== 1 || stations[0]!.frames < port.frames) && row('Whole port', port)}
    </table>
    ${unlisted > 0 && html`<p class="muted">Left out: ${counted(unlisted, 'address', 'addresses')} with less traffic.</p>`}`;
}

/** `scope` says so where the figures cover more than the frames of the report. */
export function statisticsSection(
  ports: readonly PortStatistics[],
  descriptions: ReadonlyMap<string, string | undefined>,
  scope: string | undefined,
): Html {
  return html`<h2 id="statistics">Statistics</h2>
    ${scope && html`<p class="muted">${scope}</p>`}
    ${ports.slice(0, MOST_PORTS).map((port) => portPart(port, descriptions.get(port.port)))}
    ${ports.length > MOST_PORTS && html`<p class="muted">Left out: ${counted(ports.length - MOST_PORTS, 'more port')}.</p>`}`;
}
