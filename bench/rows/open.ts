// A million frames are opened in a window that is already up, and someone scrolls and types until they are all in.
import { linkSync, mkdirSync, mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, Page } from 'playwright-core';
import { launchChromium } from '../../test/support/chromium.ts';
import { MIX_TITLES } from '../files/listing.ts';
import { medianCosts, tshark } from '../files/timing.ts';
import { captureFile } from '../inputs.ts';
import { Commands, until } from '../live/commands.ts';
import { ApiClient, openWindow } from '../live/windows.ts';
import { type Figure, median, percentile } from '../row.ts';

const FRAMES = 1_000_000;
const FILE_NAME = 'million.pcap';
const TYPED = 'address == 0xc3 && not idle';
const KEY_INTERVAL_MS = 80;
const SETTLE_MS = 1000;
const RUNS = 3;
/** Past this, people notice a wait. */
const NOTICEABLE_MS = 100;

interface Probe {
  firstRowsAtMs: number;
  frameGapsMs: number[];
  keysMs: number[];
}

interface Opening extends Probe {
  firstRowsS: number;
  wholeS: number;
}

async function scrollAndType(page: Page, isLoaded: () => boolean): Promise<void> {
  for (let key = 0; !isLoaded(); key++) {
    await page.mouse.wheel(0, 240);
    await page.keyboard.press(TYPED[key] ?? (key % 2 === 0 ? 'Backspace' : 'Space'));
    await sleep(KEY_INTERVAL_MS);
  }
}

async function open(browser: Browser, folder: string, file: string): Promise<Opening> {
  const commands = new Commands(mkdtempSync(join(folder, 'home-')));
  mkdirSync(join(commands.home, 'recordings'));
  linkSync(file, join(commands.home, 'recordings', FILE_NAME));
  try {
    const small = captureFile(folder, { mix: 'polls', format: 'pcap', frames: 1 });
    const [address] = await commands.start('zscope', ['serve', '--port', '0', small]).shows(/http:\S+(?=\s)/);
    const [page, client] = [await openWindow(browser, address), await ApiClient.connect(address)];
    await page.getByRole('grid', { name: 'Frames' }).hover();
    await page.evaluate(readFileSync(join(import.meta.dirname, '../files/page-probe.js'), 'utf8'));
    await sleep(SETTLE_MS);

    const startMs = Date.now();
    const opened = await client.api.files.open({ from: 'name', name: FILE_NAME });
    if (opened?.kind !== 'capture') throw new Error(`${FILE_NAME} was not opened as a capture`);
    while (!(await page.evaluate('window.probe.firstRowsAtMs'))) await sleep(KEY_INTERVAL_MS);
    await page.focus('#filter');
    await until('the capture', () => client.capture(opened.captureId));
    await scrollAndType(page, () => client.capture(opened.captureId)!.loading === undefined);
    const wholeS = (Date.now() - startMs) / 1000;

    const probe = await page.evaluate<Probe>('window.probe');
    const { lastFrame } = client.capture(opened.captureId)!;
    if (lastFrame !== FRAMES) throw new Error(`the window holds ${lastFrame} frames`);
    await page.close();
    return { ...probe, firstRowsS: (probe.firstRowsAtMs - startMs) / 1000, wholeS };
  } finally {
    await commands.killAll();
  }
}

function waits(work: string, noun: string, waitsMs: number[]): Figure {
  const ours = `${waitsMs.length} ${noun}, median ${Math.round(median(waitsMs))} ms`;
  return { work, ours, value: percentile(waitsMs, 1), unit: ' ms', better: 'lower', aim: NOTICEABLE_MS };
}

export default async function (folder: string): Promise<Figure[]> {
  const browser = await launchChromium();
  const figures: Figure[] = [];
  const all: Opening[] = [];
  try {
    for (const mix of ['polls', 'sna'] as const) {
      const file = captureFile(folder, { mix, format: 'pcap', frames: FRAMES });
      const [peer] = await medianCosts(tshark(file));
      const openings: Opening[] = [];
      while (openings.length < RUNS) openings.push(await open(browser, folder, file));
      all.push(...openings);
      const middle = (key: 'firstRowsS' | 'wholeS'): number => median(openings.map((opening) => opening[key]));
      figures.push({
        work: `First rows of 1 million frames in the window, ${MIX_TITLES[mix]}`,
        ours: `${middle('firstRowsS').toFixed(2)} s (all in ${middle('wholeS').toFixed(1)} s)`,
        peer: `tshark ${peer.seconds.toFixed(2)} s`,
        ...{ value: peer.seconds / middle('firstRowsS'), unit: '×', better: 'higher', must: 5, aim: 10 },
      });
    }
  } finally {
    await browser.close();
  }
  const [gapsMs, keysMs] = [all.flatMap(({ frameGapsMs }) => frameGapsMs), all.flatMap(({ keysMs }) => keysMs)];
  return [
    ...figures,
    waits('Longest gap between screen updates meanwhile', 'updates', gapsMs),
    waits('Longest wait for a key to show meanwhile', 'keys', keysMs),
  ];
}
