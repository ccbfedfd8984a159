// Findings and statistics as text for a terminal.
import { hexByte } from '../../src-shared/base/hex.ts';
import { counted, formatDuration, grouped, percent, printable } from '../../src-shared/base/text.ts';
import type { Finding, Severity } from '../../src-shared/decode/findings.ts';
import type { Distribution, PortStatistics, Statistics, Traffic } from '../../src-shared/decode/statistics.ts';

const SEVERITIES: Severity[] = ['error', 'warning', 'note'];
const LABEL_WIDTH = 17;

const asText = (lines: string[]): string => lines.map((line) => `${printable(line)}\n`).join('');
const whole = (value: number): string => grouped(Math.round(value));

function findingLines({ code, severity, port, address, first, last, message }: Finding): string[] {
  const station = address === undefined ? '' : `, station ${hexByte(address)}`;
  const frames = first === last ? `frame ${first}` : `frames ${first}–${last}`;
  return [`${severity}: ${code} in ${frames} (port ${port}${station})`, `  ${message}`, ''];
}

export function findingsText(findings: readonly Finding[], frames: number): string {
  const totals = SEVERITIES.flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count === 0 ? [] : [counted(count, severity)];
  });
  return asText([
    ...findings.flatMap(findingLines),
    `${totals.join(', ') || 'No findings'} in ${counted(frames, 'frame')}.`,
  ]);
}

function spread({ min, p50, p90, p99, max }: Distribution): string {
  const figures = { min, median: p50, p90, p99, max };
  return Object.entries(figures)
    .map(([name, ms]) => `${name} ${formatDuration(ms)}`)
    .join(', ');
}

function trafficRows(traffic: Traffic): [label: string, text: string | undefined][] {
  const { frames, commands, responses, goodputBps, utilisation, pollCycleMs, responseMs } = traffic;
  const types = Object.entries(traffic.byType).sort(([, a], [, b]) => b - a);
  const pace = goodputBps === undefined ? '' : `, ${whole(goodputBps)} bit/s`;
  return [
    ['Frames', `${whole(frames)} (${counted(commands, 'command')}, ${counted(responses, 'response')})`],
    ['By type', types.map(([type, count]) => `${type} ${whole(count)}`).join(', ') || undefined],
    ['Goodput', counted(traffic.goodputBytes, 'byte') + pace],
    ['Utilisation', utilisation === undefined ? undefined : percent(utilisation)],
    [
      'Damaged',
      `${whole(traffic.damaged)}, ${whole(traffic.badFcs)} with a bad FCS; error rate ${percent(traffic.errorRate)}`,
    ],
    ['Retransmissions', `${whole(traffic.retransmissions)}, ${percent(traffic.retransmissionRate)} of I-frames`],
    ['Polls', `${whole(traffic.polls)}, ${whole(traffic.unansweredPolls)} unanswered`],
    ['Poll cycle', pollCycleMs && spread(pollCycleMs)],
    ['Response time', responseMs && spread(responseMs)],
  ];
}

function section(heading: string, rows: [string, string | undefined][]): string[] {
  return ['', heading, ...rows.flatMap(([label, text]) => (text ? [`  ${label.padEnd(LABEL_WIDTH)}${text}`] : []))];
}

function portLines(port: PortStatistics): string[] {
  const { rateBps, lost, discarded, unfollowed = 0, stations } = port;
  const ifAny = (count: number, why: string): string | undefined =>
    count > 0 ? `${counted(count, 'frame')} ${why}` : undefined;
  const isOneStation = stations.length === 1 && stations[0]!.frames === port.frames;
  const heading = `Port ${port.port}${isOneStation ? `, station ${hexByte(stations[0]!.address)}` : ''}`;
  return [
    ...section(heading, [
      ['Rate', rateBps === undefined ? 'not in the capture; --rate gives the utilisation' : `${whole(rateBps)} bit/s`],
      ...trafficRows(port),
      ['Lost', ifAny(lost, 'that the capture dropped')],
      ['Discarded', ifAny(discarded, 'that the adapter found damaged')],
      ['Not followed', ifAny(unfollowed, 'not of SDLC, or of stations past the limit')],
    ]),
    ...(isOneStation ? [] : stations).flatMap((station) =>
      section(`Port ${port.port}, station ${hexByte(station.address)}`, trafficRows(station)),
    ),
  ];
}

export function statisticsText({ frames, badFcs, durationS, ports }: Statistics): string {
  const duration = durationS > 0 ? ` in ${formatDuration(1000 * durationS)}` : '';
  return asText([
    `${counted(frames, 'frame')}${duration}, ${whole(badFcs)} with a bad FCS.`,
    ...ports.flatMap(portLines),
  ]);
}
