// Parts of a configuration in words.
import { hexByte } from '../../src-shared/base/hex.ts';
import { formatDuration } from '../../src-shared/base/text.ts';
import type { PortConfig, StationSettings, TerminalConfig } from '../../src-shared/config/model.ts';
import { WORD_FIELDS, deviceTypeOf, formatWord, wordsFromStation } from '../../src-shared/config/words.ts';

/** As the `.answ` file wrote them, or else as it would have to. */
export function writtenForm({
  written,
  station,
}: TerminalConfig): Record<'type' | 'poll' | 'select' | 'option', string> {
  const words = written ?? wordsFromStation(station);
  return {
    type: written?.deviceType ?? deviceTypeOf(station),
    poll: formatWord(words, 'poll'),
    select: formatWord(words, 'select'),
    option: formatWord(words, 'option'),
  };
}

/** `address 41, T1 1.6 s, N2 4, window 2, 1024 bytes, TWS`. */
export function describeStation(station: StationSettings): string {
  const { role, address, t1Ms, pollTimeoutMs, n2, window, maxInfoBytes, modulo, rej } = station;
  return [
    `address ${hexByte(address)}`,
    role === 'primary' ? `T1 ${formatDuration(t1Ms)}` : `poll timeout ${formatDuration(pollTimeoutMs)}`,
    `N2 ${n2}, window ${window}, ${maxInfoBytes} bytes`,
    ...WORD_FIELDS.flatMap(({ name, mnemonic }) => (station[name] === true ? [mnemonic] : [])),
    ...(modulo === 128 ? ['modulo 128'] : []),
    ...(rej ? ['REJ'] : []),
  ].join(', ');
}

/** `Port 0:1 RS232 9600 Ext SDLC x1 NRZ`. */
export function describePort({ name, electrical, rateBps, clock, encoding }: PortConfig): string {
  return `Port ${name} ${electrical} ${rateBps} ${clock === 'internal' ? 'Int' : 'Ext'} SDLC x1 ${encoding.toUpperCase()}`;
}
