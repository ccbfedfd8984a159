// Works the Test view, as a user does.
import { openTab, shows } from './browser.ts';

/** Returns the tool's panel, turned to the port if one is named. */
export async function openTool(page, name, port) {
  const view = await openTab(page, 'Test');
  await view.getByRole('tab', { name: new RegExp(`^${name}`) }).click();
  const panel = view.getByRole('tabpanel', { name: new RegExp(`^${name}`) });
  if (port) await panel.getByLabel('Port', { exact: true }).selectOption(port);
  return panel;
}

/** Chooses or types each value in the field of that label. */
export async function fill(panel, values) {
  for (const [label, value] of Object.entries(values)) {
    const control = panel.getByLabel(label, { exact: true });
    const isChoice = await control.evaluate(({ tagName }) => tagName === 'SELECT');
    await (isChoice ? control.selectOption({ label: value }) : control.fill(value));
  }
}

/** `fault` and `when` are the words of the form, and `more` its other fields. It leaves the Test tab open. */
export async function injectFault(page, { port, fault, when = 'Once', filter = '', more = {} }) {
  const panel = await openTool(page, 'Faults', port);
  await fill(panel, { Fault: fault, When: when, 'Only frames that match': filter, ...more });
  await panel.getByRole('button', { name: 'Inject fault' }).click();
  await shows(page.getByText(/^Fault injected on port/), port);
  return panel;
}
