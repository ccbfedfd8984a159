// Windows and consoles that come and go. Each visit throws if anything about it goes wrong.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser } from 'playwright-core';
import type { SeededRandom } from '../../src-shared/base/random.ts';
import type { Engine } from '../live/engine.ts';
import { ApiClient, openWindow } from '../live/windows.ts';
import { PORTS, UPSETS } from './line.ts';

const FILTERS = ['', 'finding', 'type == "REJ"', 'injected', 'length > 1000', 'address == 0xc2', 'fcs == "bad"'];

/** The real window, which looks at one of its views. */
export async function visitInBrowser({ address }: Engine, browser: Browser, random: SeededRandom): Promise<void> {
  const page = await openWindow(browser, address);
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));
  await sleep(3000);
  await random.pick(await page.getByRole('tab').all()).dispatchEvent('mousedown', { button: 0 });
  await sleep(5000);
  await page.context().close();
  if (errors[0]) throw errors[0];
}

/** Follows a view of its own, and vanishes with calls still open. */
export async function visitByApi({ address }: Engine, random: SeededRandom): Promise<void> {
  const { api, recording, socket } = await ApiClient.connect(address);
  const port = random.pick([undefined, ...PORTS]);
  const view = { captureId: recording.id, port, filter: random.pick(FILTERS), foldIdle: true };
  for (let count = 0; count < 10; count++) {
    await Promise.all([api.trace.rows(view, 'end', 50), api.trace.timeline(view, 500), sleep(200)]);
  }
  const unanswered = Promise.allSettled([api.trace.rows(view, 0, 500), api.consoles.read('zmntr', 0)]);
  socket.terminate();
  await unanswered;
}

/** Stays connected to the end, and reads nothing. */
export async function openStalledWindow({ address }: Engine): Promise<void> {
  const { api, recording, socket } = await ApiClient.connect(address);
  socket.pause();
  for (let count = 0; count < 50; count++) {
    api.trace.rows({ captureId: recording.id, foldIdle: false }, 'end', 500).catch(() => undefined);
  }
}

/** One console injects a fault, one looks and leaves, and one is killed in the middle of a display. */
export async function visitInConsoles({ commands }: Engine, random: SeededRandom): Promise<void> {
  await commands.type('zterm', `fi ${random.pick(PORTS)} ${random.pick(UPSETS)}`, 'st').succeeds();
  await commands.type('zmntr', 'tt', 'mx').succeeds();
  const killed = commands.type('zmntr', 'tt', 'tm 1');
  await killed.shows(/> ?tm/);
  await sleep(2000);
  killed.child.kill('SIGKILL');
  await killed.status;
}
