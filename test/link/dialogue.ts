import { expect } from 'vitest';
import { createLink } from '../../src-main/link/create-link.ts';
import { hexByte, parseHex, toSpacedHex } from '../../src-shared/base/hex.ts';
import { stationSettings } from '../../src-shared/config/model.ts';

function describeEvent(event) {
  if (event.kind === 'received') return `received ${toSpacedHex(event.data)}`;
  if (event.kind === 'completed') return `#${event.id} ${event.status}`;
  return [event.status, event.down && 'down', event.frmr && toSpacedHex(event.frmr)].filter(Boolean).join(' ');
}

/**
 * Plays the far end and the owner of one link, a step a line. Every burst and event must be named, in order.
 *
 *   < C1 73             a frame arrives; also `< part`, `< damaged` and `< go-ahead`
 *   > C1 00 AA, C1 12   the link sends this burst, which leaves at once; after `>>` it leaves at `sent`
 *   ! IO_OK, #1 IO_OK   statuses, completions by the number of their `send`, and `received AA`
 *   wait 100            so many milliseconds pass, in which the link must stay quiet
 *   idle 900            as `wait`, but a loop's bare polls pass, each answered by the go-ahead alone
 *   send AA [priority], enable, disable, activate, deactivate, full, room: for the first station, or `@C2 enable`
 *   test AA             sets the data of a loop's TEST
 *   line down, line up, and `cancelled` where the link has given up a blocked burst
 */
function dialogue(role, stations, script, linkSettings) {
  const settings = [stations].flat().map((changes, index) => stationSettings(role, 0xc1 + index, changes));
  const link = createLink({ stations: settings, idlePauseMs: 0, rateBps: 9600, ...linkSettings });
  let nowMs = 0;
  let sends = 0;
  let cancelled = false;

  const events = () => {
    const texts = [];
    for (let event; (event = link.pollEvent());) {
      texts.push((event.address === settings[0].address ? '' : `@${hexByte(event.address)} `) + describeEvent(event));
    }
    return texts.join(', ');
  };
  const burst = () => link.pollTransmit(nowMs)?.frames.map(toSpacedHex).join(', ');

  const steps = {
    '<': (text) => {
      if (text === 'part') link.handleReceiving(nowMs);
      else if (text === 'damaged') link.handleDamagedFrame(nowMs);
      else if (text === 'go-ahead') link.handleGoAhead(nowMs);
      else link.handleFrame(parseHex(text), nowMs);
    },
    '>>': (text) => expect(burst()).toBe(text),
    '>': (text) => {
      steps['>>'](text);
      steps.sent();
    },
    '!': (text) => expect(events()).toBe(text),
    sent: () => link.handleSent(nowMs),
    wait: (text) => {
      const endMs = nowMs + Number(text);
      while (nowMs < endMs) {
        expect([nowMs, burst(), events()]).toEqual([nowMs, undefined, '']);
        nowMs = Math.min(endMs, link.nextTimeoutMs() ?? endMs);
        cancelled = link.handleTimeout(nowMs);
      }
    },
    idle: (text) => {
      const endMs = nowMs + Number(text);
      while (nowMs < endMs) {
        link.handleGoAhead(nowMs);
        expect([nowMs, burst() ?? 'FF 23', events()]).toEqual([nowMs, 'FF 23', '']);
        link.handleSent(nowMs);
        link.handleGoAhead(nowMs);
        nowMs = Math.min(endMs, link.nextTimeoutMs() ?? endMs);
        link.handleTimeout(nowMs);
      }
    },
    test: (text, address) => expect(link.setTestData(address, parseHex(text))).toBe('IO_OK'),
    cancelled: () => expect(cancelled).toBe(true),
    line: (text) => link.handleLine(text === 'up', nowMs),
    send: (text, address) => {
      const [hex, priority = 'high'] = text.split(' ');
      link.send(address, { id: ++sends, data: parseHex(hex), priority }, nowMs);
    },
    full: (_, address) => link.setReceiverFull(address, true, nowMs),
    room: (_, address) => link.setReceiverFull(address, false, nowMs),
  };

  for (const line of script.split('\n').filter((text) => text.trim())) {
    const [, at, verb, text] = /^\s*(?:@(\w\w) )?(\S+) ?(.*)$/.exec(line);
    const address = at ? parseInt(at, 16) : settings[0].address;
    try {
      if (verb !== '!') expect(events()).toBe('');
      if (steps[verb]) steps[verb](text, address);
      else link.request(address, verb, nowMs);
    } catch (error) {
      error.message = `at ${nowMs} ms, "${line.trim()}": ${error.message}`;
      throw error;
    }
  }
  expect(events()).toBe('');
}

/** `dialogues('primary')({ n2: 1 })(script)`: the stations' settings, then the link's, then the script. */
export function dialogues(role) {
  return (stations = {}, linkSettings = {}) =>
    (script) =>
      dialogue(role, stations, script, linkSettings);
}
