// Ten million rows, from a stand-in engine that makes each one up when asked.
import { createBirpc } from 'birpc';
import { describe, expect, test } from 'vitest';
import { connectToEngine, rpcOptions } from '../../src-shared/api/client.ts';
import { rowsOf, shows, traceOf, useBrowser } from '../support/browser.ts';
import { lacks } from '../support/needs.ts';

const FRAMES = 10_000_000;
const frame = (n) => ({ kind: 'frame', n, timeUs: n * 1000, port: '0', direction: 'command', length: 0, summary: '' });

const channelOf = (route) => ({
  post: (message) => route.send(message),
  onMessage: (listener) => route.onMessage(listener),
});

function standIn(route, fetched) {
  const capture = { id: 1, title: 'long', kind: 'file', ports: ['0'], notes: [], startUs: 0, revision: 1 };
  const counts = { firstFrame: 1, lastFrame: FRAMES, badFcsCount: 0, lostCount: 0 };
  // All but the capture comes from the real engine, so that the state has whatever the window expects.
  const realState = new Promise((resolve) => connectToEngine(channelOf(route.connectToServer()), resolve));
  const calls = {
    subscribe: async () => rpc.stateChanged({ ...(await realState), captures: [{ ...capture, ...counts }] }),
    'trace.rows'(_, first, count) {
      const rows = Array.from({ length: Math.min(count, FRAMES - first) }, (_, index) => frame(first + index + 1));
      fetched.push(...rows);
      return { first, rows, rowCount: FRAMES, frameCount: FRAMES, droppedRows: 0 };
    },
    'trace.rowOf': (_, n) => ({ row: n - 1, exact: true }),
    'trace.uncover': () => ({}),
    'trace.search': (_, __, { from }) => ({ next: from + 1 }),
    'trace.detail': (_, n) => ({ row: frame(n), findings: [], tree: [], hex: '' }),
  };
  const rpc = createBirpc(calls, {
    ...rpcOptions(channelOf(route)),
    resolver: (_, call) => call ?? (() => new Promise(() => {})),
  });
}

describe.skipIf(lacks('chromium'))('a trace of ten million rows', () => {
  const openWindow = useBrowser();

  test('reaches every row by wheel, key and scroll bar, and fetches only what it shows', async () => {
    const fetched = [];
    const page = await openWindow({
      prepare: (page) => page.routeWebSocket(/\/api/, (route) => standIn(route, fetched)),
    });
    const trace = traceOf(page);
    const shown = async () => (await rowsOf(trace)).map((row) => Number(row['No.']));
    const top = async () => (await shown())[0];
    await expect.poll(top).toBe(1);

    await trace.press('End');
    await expect.poll(async () => (await shown()).at(-1)).toBe(FRAMES);

    await trace.evaluate((list) => (list.scrollTop = (list.scrollHeight - list.clientHeight) / 2));
    await expect.poll(async () => Math.abs((await top()) - FRAMES / 2)).toBeLessThan(100);
    const middle = await top();
    await trace.hover();
    await page.mouse.wheel(0, 3 * 24);
    await expect.poll(top).toBe(middle + 3);

    await page.reload();
    await expect.poll(top).toBe(middle + 3);
    await trace.press('ArrowUp');
    await expect.poll(() => trace.getByRole('row', { selected: true }).innerText()).toMatch(/^9999999\b/);

    await page.keyboard.press('Control+g');
    await page.getByRole('textbox', { name: 'Go to frame' }).fill('7,654,321');
    await page.keyboard.press('Enter');
    await shows(trace.getByRole('row', { selected: true }), /^7654321\b/);
    await page.keyboard.press('F4');
    await shows(page.getByRole('main'), 'Searching, 0 %');
    await page.getByRole('button', { name: 'Cancel' }).click();
    await page.getByText('Searching').waitFor({ state: 'detached' });
    expect(fetched.length).toBeLessThan(2000);
  });
});
