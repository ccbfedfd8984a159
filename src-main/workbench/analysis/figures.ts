import { type Figures, MAX_PLOTTED, type Party, type PartyFigures } from '../../../src-shared/api/analysis.ts';
import type { PortStatistics, Statistics } from '../../../src-shared/decode/statistics.ts';
import { ALL_STATIONS_ADDRESS } from '../../../src-shared/frame/record.ts';

/** A whole line's worth. Noise read without an FCS can make up thousands. */
const MAX_LISTED_STATIONS = 256;

function portsOf({ ports }: Statistics, name: string | undefined): PortStatistics[] {
  return ports.filter(({ port, frames, discarded }) => (name ?? port) === port && frames + discarded > 0);
}

export function stationsOf(statistics: Statistics, name: string | undefined): Required<Party>[] {
  return portsOf(statistics, name).flatMap(({ port, stations }) =>
    stations.filter(({ address }) => address !== ALL_STATIONS_ADDRESS).map(({ address }) => ({ port, address })),
  );
}

export function figuresOf(statistics: Statistics, name: string | undefined, wanted: string[]): Figures {
  const ports = portsOf(statistics, name);
  const all = ports.flatMap(({ stations, ...whole }): PartyFigures[] => {
    const { port, rateBps } = whole;
    const each = stations.map((station) => ({ ...station, port, rateBps, key: `${station.address} ${port}` }));
    return [{ ...whole, key: `all ${port}` }, ...each];
  });
  const quietest = all.filter(isStation).sort((a, b) => b.frames - a.frames);
  const omitted = new Set(quietest.slice(MAX_LISTED_STATIONS));
  const listed = all.filter((party) => !omitted.has(party));
  const chosen = listed.filter(({ key }) => wanted.includes(key));
  const plotted = chosen.length > 0 ? chosen : worthPlotting(listed);
  const sum = (key: 'lost' | 'discarded'): number => ports.reduce((total, port) => total + port[key], 0);
  return {
    durationS: Math.max(0, ...ports.map(({ durationS }) => durationS)),
    timeline: statistics.timeline,
    parties: listed.map((party) => (plotted.includes(party) ? party : { ...party, series: undefined })),
    ...{ omitted: omitted.size, lost: sum('lost'), discarded: sum('discarded') },
  };
}

function isStation({ address }: Party): boolean {
  return address !== undefined;
}

/** The ports, so that no trouble is left off the plots, and the stations of a single one. */
function worthPlotting(parties: PartyFigures[]): PartyFigures[] {
  const ports = parties.filter((party) => !isStation(party));
  const addsToItsPort = ({ port, frames }: PartyFigures): boolean =>
    frames < ports.find((whole) => whole.port === port)!.frames;
  return [...ports, ...(ports.length > 1 ? [] : parties.filter(addsToItsPort))].slice(0, MAX_PLOTTED);
}
