// Sets ports up through the window, as a user does.
import { shows } from './browser.ts';

const KINDS = {
  serial: ['Serial port or USB dongle…', 'Device'],
  tcp: ['TCP, connecting…', 'Host and port'],
  listen: ['TCP, listening…', 'Port to listen on'],
  emulated: ['Emulated cable…', 'Cable name'],
};

export const portsOf = (page) => page.getByRole('navigation', { name: 'Ports and files' });

/** `lines` are such as `serial:/dev/pts/3`, without options; two make a tap. It returns the dialog, not yet sent. */
export async function fillPortSetup(page, port, { role, lines, addresses }) {
  await page.getByRole('button', { name: `Set up port ${port}` }).click();
  const dialog = page.getByRole('dialog');
  await dialog.getByRole('radio', { name: new RegExp(`^${role}`, 'i') }).check();
  if (lines.length === 2) await dialog.getByLabel('Two-sided tap').check();
  for (const [index, line] of lines.entries()) {
    const [, kind, target] = /^(\w+):(.*)$/.exec(line);
    const name = lines.length === 1 ? 'Line' : ['From the primary', 'From the secondaries'][index];
    const group = dialog.getByRole('group', { name, exact: true });
    await group.getByLabel('Adapter').selectOption({ label: KINDS[kind][0] });
    await group.getByLabel(KINDS[kind][1]).fill(target);
  }
  if (addresses) await dialog.getByLabel('Addresses').fill(addresses);
  return dialog;
}

/** Returns once the port runs and the trace has turned to it. */
export async function setUpPort(page, port, setup) {
  const dialog = await fillPortSetup(page, port, setup);
  await dialog.getByRole('button', { name: 'Start' }).click();
  await dialog.waitFor({ state: 'detached' });
  await shows(portsOf(page).locator('[aria-current=true]'), port);
}
