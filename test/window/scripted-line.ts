// Captures for the window to open, written as the scripts of the analysis tests.
import { toHex } from '../../src-shared/base/hex.ts';
import { script } from '../analysis/support.ts';
import { shows, upload } from '../support/browser.ts';

export const linkUp = (address = 'C1') => `> @${address} SNRM P, < @${address} UA F`;
export const idlePolls = (count, address = 'C1', nr = 0) =>
  Array(count).fill(`> @${address} RR 0 P +90, < @${address} RR ${nr} F +20`);

/**
 * 1–4 bring C1 and C2 up. 25 is damaged, 26 and 27 are the checkpoint, 28 sends it again and 29 acknowledges it.
 * C3 never answers, in 30 and 51.
 */
export const TROUBLED = script([
  linkUp(),
  linkUp('C2'),
  ...idlePolls(10),
  '> I 0 0 P bad, > RR 0 P +1000, < RR 0 F +20, > I 0 0 P, < RR 1 F +20, > @C3 SNRM P',
  '> @C2 RR 0 P +1000, < @C2 RR 0 F +40',
  ...Array(9).fill('> @C2 RR 0 P +90, < @C2 RR 0 F +40'),
  '> @C3 SNRM P, > RR 0 P +1000, < RR 1 F +20',
]);

export async function openRecords(page, records, name = 'line.jsonl') {
  const lines = records.map(({ timeUs, port, direction, bytes, fcs, damage, injected }, index) => {
    const frame = { address: bytes[0], control: bytes[1], info: toHex(bytes.subarray(2)), fcs, damage, injected };
    return `${JSON.stringify({ n: index + 1, time: timeUs / 1e6, port, dir: direction, ...frame })}\n`;
  });
  await upload(page, { name, mimeType: 'text/plain', buffer: Buffer.from(lines.join('')) });
  await shows(page.getByRole('heading', { level: 1 }), name);
  await shows(page.getByRole('contentinfo'), `${records.length.toLocaleString('en-US')} frames`);
}

/** Its name goes on with its counts. */
export const findingsTab = (page) => page.getByRole('tab', { name: /^Findings/ });

export async function openFindings(page) {
  await findingsTab(page).click();
  return page.getByRole('tabpanel', { name: /^Findings/ });
}

export const ladderOf = (page) => page.getByRole('grid', { name: 'Ladder' });
export const detailOf = (page) => page.getByRole('region', { name: 'Frame detail' });
