// Taps, dongles and lines that come and go, seen through the built commands.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parseHex } from '../../src-shared/base/hex.ts';
import { jsonLines, run, scratchFolder, start } from '../support/commands.ts';
import { lacks } from '../support/needs.ts';
import { ptyPair } from '../support/pty.ts';
import { standOnPty } from './stand-ins/attach.ts';
import { hdlcGateway, sdlcBridge } from './stand-ins/devices.ts';
import { until } from './support.ts';

const [SNRM, UA, RR] = ['7E C1 93 27 7A 7E', '7E C1 73 29 9D 7E', '7E C1 11 3D DD 7E'].map(parseHex);
const decode = async (path) => jsonLines((await run('zscope', ['decode', path, '--json'])).stdout);
const station = (role, line, ...more) => ['station', role, '--line', line, '--address', 'C1', ...more];

/** A wire to listen to. `heard` is whatever zscope sent on it. */
async function wire() {
  const heard = [];
  return { heard, stand: await standOnPty(() => ({ fromHost: (byte) => heard.push(byte) })) };
}

async function startCapture(lines, count) {
  const path = join(scratchFolder(), 'line.pcapng');
  const args = ['capture', ...lines.flatMap((line) => ['--line', line]), '-w', path, '--count', String(count)];
  const capture = start('zscope', args);
  const linesUp = (times) => capture.shows('stderr', new RegExp(`(Line available.*){${times}}`, 's'));
  await linesUp(lines.length);
  return { ...capture, path, linesUp, frames: () => capture.finished.then(() => decode(path)) };
}

describe.skipIf(lacks('socat'))('on pseudo-terminals', () => {
  test('a tap merges its sides, sends nothing, and outlives the loss of one', async () => {
    const [commands, responses] = [await wire(), await wire()];
    const lines = [`serial:${commands.stand.path}?dir=command`, `serial:${responses.stand.path}`];
    const capture = await startCapture(lines, 3);
    await responses.stand.unplug();
    await capture.shows('stderr', /has gone; waiting for it to be plugged in again/);
    commands.stand.stream.write(SNRM);
    await responses.stand.plug();
    await capture.linesUp(3);
    responses.stand.stream.write(Buffer.concat([UA, RR]));
    expect((await capture.frames()).map(({ dir, type, dirInferred }) => [dir, type, dirInferred])).toEqual([
      ['command', 'SNRM', undefined],
      ['response', 'UA', undefined],
      ['response', 'RR', undefined],
    ]);
    expect([commands.heard, responses.heard]).toEqual([[], []]);
  });

  test('one receiver has its directions inferred, and an endless frame is cut', async () => {
    const { stand } = await wire();
    const capture = await startCapture([`serial:${stand.path}`], 5);
    stand.stream.write(Buffer.concat([SNRM, UA, RR, RR, Buffer.alloc(65_540)]));
    expect(await capture.frames()).toMatchObject([
      ...['command', 'response', 'command', 'response'].map((dir) => ({ dir, dirInferred: true })),
      { summary: expect.stringContaining('65,535') },
    ]);
  });

  test("a dongle's signals are recorded as they change", async () => {
    const bridge = await standOnPty(sdlcBridge);
    const capture = await startCapture([`serial:${bridge.path}?framing=sdlcbridge`], 1);
    bridge.device.inputs = [1, 1];
    await until(() => readFileSync(capture.path, 'latin1')).toMatch(/"dtr":true.*"dtr":false/s);
  });

  test('stations talk through an SDLCBridge and an HDLCGW that are cabled together', async () => {
    const [bridge, gateway] = [await standOnPty(sdlcBridge), await standOnPty(hdlcGateway)];
    bridge.onLine = gateway.device.fromLine;
    gateway.onLine = bridge.device.fromLine;
    const far = start('zscope', station('secondary', `serial:${gateway.path}?framing=hdlcgw&baud=64000`, '--hex'));
    await far.shows('stderr', /Line available/);
    const input = 'ffef7e7d1b1b1bfffe\n'.repeat(20);
    const line = `serial:${bridge.path}?framing=sdlcbridge&baud=64000`;
    expect(await run('zscope', station('primary', line, '--hex', '--t1', '10000'), { input })).toMatchObject({
      status: 0,
    });
    await until(() => far.output.stdout).toBe(input);
  });

  test('an unplugged port fails its messages and comes back, while the other and the recording carry on', async () => {
    const home = scratchFolder();
    const cables = [await ptyPair(), await ptyPair()];
    const sections = [
      'TTGEN\nConfiguration\nSystem-Name "Two lines"\nInterface-Definition\nMux 0 0:0\nPort-Definition',
      ...cables.map(({ a }, port) => `Port 0:${port} RS232 9600 Ext SDLC x1 NRZ\nLine "serial:${a}"`),
      'Terminal-Definition',
      ...cables.map((_, port) => `Term ${port + 1} 0:${port} HDLCNRM.P 00C1H 5077H 0 0 0 0 0 "Device"`),
      'End$\n',
    ];
    writeFileSync(join(home, 'two.answ'), sections.join('\n'));
    const sh = (command, input) => run(command.split(' ')[0], command.split(' ').slice(1), { home, input });
    const states = async () => (await sh('zmntr', 'tt 1 2\n')).stdout.match(/(?<=^\d{4} .* )\w+$/gm);
    onTestFinished(() => sh('zmasterd kill'));
    for (const { b } of cables) start('zscope', station('secondary', `serial:${b}`));
    await sh('zmasterd cold two.answ -w two.pcapng');
    await sh('zmntr', 'en 1 2\n');
    await until(states).toEqual(['Up', 'Up']);

    await cables[0].unplug();
    await until(states).toEqual(['Unavailable', 'Up']);
    expect(await sh('zterm', 'tx 2 10\ntx 1 10\n')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/TX test complete.*ZLU 1: Cable or local modem fault/s),
    });
    await cables[0].plug();
    await until(states).toEqual(['Up', 'Up']);
    expect((await sh('zterm', 'tx 1 10\n')).status).toBe(0);

    await sh('zmasterd stop');
    const messages = (await decode(join(home, 'two.pcapng'))).filter(({ type }) => type === 'I');
    expect([...new Set(messages.map(({ port }) => port))]).toEqual(['0:1', '0:0']);
  });
});
