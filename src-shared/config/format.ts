// A configuration as `.answ` text.
import { LIMIT_STATEMENTS } from './grammar.ts';
import { type MuxConfig, type PortConfig, type TerminalConfig, portConfig } from './model.ts';
import { DEVICE_TYPES, deviceTypeOf, formatWord, stationFromWords, wordsFromStation } from './words.ts';

/** A timer, size or retry count that HP's words cannot hold is written as the next one that they can. */
export function formatAnsw(config: MuxConfig): string {
  const limits = LIMIT_STATEMENTS.map(([keyword, name]) => `${keyword} ${config[name]}`);
  const section = (heading: string, lines: string[]): string => [heading, ...lines].join('\n  ');
  return [
    'TTGEN',
    section('Configuration', [`System-Name ${quoted(config.systemName)}`, ...limits]),
    section(
      'Interface-Definition',
      config.cards.map(({ type, number, slot }) => `${type} ${number} ${slot}`),
    ),
    section('Port-Definition', config.ports.flatMap(portLines)),
    section('Terminal-Definition', config.terminals.flatMap(terminalLines)),
    'End$\n',
  ].join('\n\n');
}

/** Strings have no escapes, so a text with both plain quotes gets typographic double ones. */
export function quoted(text: string): string {
  return text.includes('"') && !text.includes("'") ? `'${text}'` : `"${text.replaceAll('"', '”')}"`;
}

export function portLines({ name, electrical, rateBps, clock, encoding, lines, idlePauseMs }: PortConfig): string[] {
  return [
    `Port ${name} ${electrical} ${rateBps} ${clock === 'internal' ? 'Int' : 'Ext'} SDLC x1 ${encoding.toUpperCase()}`,
    ...lines.map((line) => `  Line ${quoted(line)}`),
    ...(idlePauseMs === portConfig(name).idlePauseMs ? [] : [`  Idle-Pause ${idlePauseMs}`]),
  ];
}

export function terminalLines({ zlu, port, name, station, written }: TerminalConfig): string[] {
  const words = wordsFromStation(station);
  const type = deviceTypeOf(station);
  const numbers = (written?.applicationData ?? [0, 0, 0, 0, 0]).join(' ');
  return [
    `Term ${zlu} ${port} ${type} ${formatWord(words, 'poll')} ${formatWord(words, 'select')} ${numbers} ${quoted(name)}`,
    words.option !== DEVICE_TYPES[type] && `  Option ${formatWord(words, 'option')}`,
    station.modulo !== 8 && `  Modulo ${station.modulo}`,
    station.window !== stationFromWords(words).window && `  Window ${station.window}`,
    station.rej && '  Rej',
    station.xid !== '' && `  Xid "${station.xid}"`,
  ].filter((line) => line !== false);
}
