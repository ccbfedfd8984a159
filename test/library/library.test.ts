import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as library from '../../src-main/library/index.ts';
import { jsonLines, projectRoot, run, scratchFolder } from '../support/commands.ts';

/** HP's sample, with a fast line and a short queue. */
function configuration(folder) {
  const sample = readFileSync(join(projectRoot, 'examples/hdlcnrm_sample.answ'), 'utf8');
  const path = join(folder, 'fast.answ');
  const text = sample.replaceAll('9600', '2048000').replace(/^Configuration/m, '$&\nQueue-Limit 5');
  // Timers of half a minute, so that a busy machine sets off none of them.
  writeFileSync(path, text.replace(/(4024|0824)H +1000/g, 'F824H 1000'));
  return path;
}

const WAYS = {
  async started() {
    return { mux: await library.startMux(configuration(scratchFolder())) };
  },
  async attached() {
    const home = scratchFolder();
    vi.stubEnv('ZSCOPE_HOME', home);
    const stop = () => run('zmasterd', ['stop'], { home });
    onTestFinished(stop);
    expect((await run('zmasterd', ['cold', configuration(home)], { home })).status).toBe(0);
    return { mux: await library.attach(), stop };
  },
};

async function open(way) {
  const opened = await WAYS[way]();
  onTestFinished(() => opened.mux.close());
  return opened;
}

describe.each(Object.keys(WAYS))('a mux that was %s', (way) => {
  test('delivers in order to a reader that starts late, with the statuses around the messages', async () => {
    const { mux } = await open(way);
    expect(await mux.send(1, Buffer.of(0))).toBe('IO_DSBL');
    const arrivals = await mux.receive(11);
    await Promise.all([mux.enable(11), mux.enable(1)]);
    const messages = Array.from({ length: 200 }, (_, index) => Uint8Array.of(index, 0x7e));
    const completions = Promise.all(messages.map((data) => mux.send(1, data))).finally(() => mux.disable(1));
    await expect.poll(async () => (await mux.terminals())[2].received).toBeGreaterThanOrEqual(4);
    expect((await mux.terminals())[2].received).toBeLessThan(10);

    const seen = [];
    for await (const arrival of arrivals) if (seen.push(arrival) > 1 && arrival.kind === 'status') break;
    expect(seen).toEqual([
      { kind: 'status', zlu: 11, status: 'IO_OK', down: false },
      ...messages.map((data) => ({ kind: 'message', zlu: 11, data })),
      { kind: 'status', zlu: 11, status: 'IO_LNK_DSC', down: true },
    ]);
    expect(new Set(await completions)).toEqual(new Set(['IO_OK']));
    expect((await mux.terminals())[0]).toMatchObject({
      zlu: 1,
      name: 'Primary A',
      port: '0:0',
      address: 0x41,
      sent: 200,
    });
  });

  test('names the cause of a wrong argument', async () => {
    const { mux } = await open(way);
    await expect(mux.enable(7)).rejects.toThrow('ZLU 7 is not a terminal');
    await expect(mux.receive([1, 7])).rejects.toThrow('ZLU 7 is not a terminal');
    await expect(mux.send('1', Buffer.of(0))).rejects.toThrow('a ZLU is a whole number');
    await expect(mux.send(1, 'text')).rejects.toThrow('Uint8Array');
    await expect(mux.send(1, Buffer.alloc(2_000_000))).rejects.toThrow('at most');
    await expect(mux.send(1, Buffer.of(0), { priority: 'now' })).rejects.toThrow(/priority.*express/);
  });

  test('ends an iteration that waits, on a signal and on close', async () => {
    const { mux } = await open(way);
    const controller = new AbortController();
    const first = (await mux.receive(1, { signal: controller.signal })).next();
    const second = (await mux.receive(2)).next();
    controller.abort();
    expect((await first).done).toBe(true);
    await mux.close();
    expect((await second).done).toBe(true);
    await expect(mux.terminals()).rejects.toThrow('the mux has stopped');
  });
});

test('a program hears that there is no mux, or that it has stopped', async () => {
  const { mux, stop } = await open('attached');
  const waiting = expect((await mux.receive(1)).next()).rejects.toThrow('the mux has stopped');
  await stop();
  await waiting;
  await expect(library.attach()).rejects.toThrow('no mux is running');
});

test('a mux that was started records its ports', async () => {
  const folder = scratchFolder();
  const record = join(folder, 'line.pcapng');
  const mux = await library.startMux(configuration(folder), { record });
  await Promise.all([mux.enable(11), mux.enable(1), mux.send(1, Buffer.from('hi'))]);
  await mux.close();
  const frames = jsonLines((await run('zscope', ['decode', record, '--json', '--filter', 'type == "I"'])).stdout);
  expect(frames.map(({ port, info }) => `${port} ${info}`).sort()).toEqual(['0:0 6869', '0:1 6869']);
});

test('the library exports two functions, and its example runs', () => {
  expect(Object.keys(library).sort()).toEqual(['attach', 'startMux']);
  expect(execFileSync(process.execPath, [join(projectRoot, 'examples/hello.js')], { encoding: 'utf8' })).toBe(
    'Sent: IO_OK\nStatus: IO_OK\nReceived: HELLO\n',
  );
});
