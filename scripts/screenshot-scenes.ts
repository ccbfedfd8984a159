// A walk through the window, from the demo. It yields a name wherever there is something to photograph.
import { upload } from '../test/support/browser.ts';
import { fillPortSetup } from '../test/support/port-setup.ts';
import { fill, openTool } from '../test/support/test-view.ts';
import { TROUBLED_LINE } from '../test/window/troubled-line.ts';

/** Long enough for the demo to bind another session. */
const NEXT_BIND_MS = 120_000;
const IS_BIND = 'sna.ru == "BIND"';

const turnTo = (page, tab) => page.getByRole('tab', { name: new RegExp(`^${tab}`) }).click();
const press = (scope, name) => scope.getByRole('button', { name }).click();

async function damageFrames(page, port, when, filter) {
  const faults = await openTool(page, 'Faults', port);
  await fill(faults, { Fault: 'Bad FCS', When: when, 'Only frames that match': filter });
  await press(faults, 'Inject fault');
}

async function* traceAndLadder(page) {
  const filter = page.getByLabel('Filter', { exact: true });
  await page.setViewportSize({ width: 1440, height: 900 });
  await filter.waitFor();
  yield 'start';
  await damageFrames(page, '0:0', 'Once', IS_BIND);
  await turnTo(page, 'Trace');
  await filter.fill(`injected || ${IS_BIND}`);
  await page.getByText('frames shown').waitFor();
  // The demo's own noise may have hit an earlier BIND.
  const damaged = page.getByRole('row').filter({ hasText: 'injected' }).getByRole('gridcell').first();
  const n = await damaged.innerText({ timeout: NEXT_BIND_MS });
  await page.getByRole('grid').getByText(`retransmission of ${n}`).click();
  const address = await page.getByRole('row', { selected: true }).getByRole('gridcell').nth(3).innerText();
  await filter.fill(`address == 0x${address}`);
  await page.getByRole('treeitem', { name: 'TS profile' }).last().click();
  await page.getByText(/^Fault injected/).waitFor({ state: 'hidden' });
  yield 'window';

  await filter.fill('');
  await filter.blur();
  await page.setViewportSize({ width: 1280, height: 720 });
  await turnTo(page, 'Ladder');
  yield 'ladder';
}

async function* monitorAndConsoles(page) {
  await turnTo(page, 'Monitor');
  await turnTo(page, 'Log');
  yield 'monitor-and-log';
  for (const [name, line] of Object.entries({ zterm: 'sl 0', zmntr: 'pt 0' })) {
    await turnTo(page, name);
    await page.getByText(`${name.toUpperCase()}>`).click({ force: true });
    await page.keyboard.type(`${line}\n`);
    yield name;
  }
  await turnTo(page, 'Findings');
  await turnTo(page, 'Configuration');
  await press(page.getByRole('tabpanel', { name: 'Configuration' }), /Branch 3174\s*ZLU 1$/);
  yield 'configuration';
}

async function* setUpBench(page) {
  for (const [port, role] of Object.entries({ '0:2': 'primary', '0:3': 'secondary' })) {
    const dialog = await fillPortSetup(page, port, { role, lines: ['emulated:bench'], addresses: 'C1' });
    if (role === 'primary') yield 'setup';
    await press(dialog, 'Start');
    await dialog.waitFor({ state: 'detached' });
  }
}

async function* testTools(page) {
  const scan = await openTool(page, 'Scan', '0:2');
  await fill(scan, { Addresses: 'C0-C3' });
  await press(scan, 'Start scan');
  await scan.getByText(/addresses answered/).waitFor();
  yield 'scan';

  const loopback = await openTool(page, 'Loopback');
  await fill(loopback, { Frames: '4' });
  await press(loopback, 'Start self-test');
  await loopback.getByText(/^Passed/).waitFor();
  yield 'loopback';

  const composer = await openTool(page, 'Composer');
  await fill(composer, { 'Typed as': 'EBCDIC text', Data: 'HELLO' });
  await press(composer, 'Send frame');
  yield 'composer';

  // The station now fails the cases that need an FRMR.
  await damageFrames(page, '0:3', 'Every frame', 'type == "FRMR"');
  yield 'faults';
  await openTool(page, 'Replies', '0:3');
  yield 'replies';

  const bert = await openTool(page, 'BERT', '0:2');
  await press(bert, 'Start BERT');
  yield 'bert-running';
  await press(bert, 'Stop test');
  await bert.getByText('Stopped early').waitFor();
  await openTool(page, 'Replay');
  yield 'replay';

  const conformance = await openTool(page, 'Conformance');
  yield 'conformance-form';
  await press(conformance, /^Cases/);
  await conformance.getByLabel('All cases').uncheck();
  await conformance.getByLabel('Rejects an N(R) for a frame never sent').check();
  await press(conformance, /^Cases/);
  await press(conformance, 'Start test…');
  await press(page, 'Reset and test');
  await conformance.getByRole('button', { name: 'Save report' }).waitFor();
  yield 'conformance';
}

async function* statistics(page) {
  await page.getByRole('navigation').getByRole('button', { name: /^0:0/ }).first().click();
  await turnTo(page, 'Statistics');
  await page.getByRole('region', { name: 'Plots' }).waitFor();
  yield 'statistics';
}

async function* openedFile(page) {
  await turnTo(page, 'Trace');
  await upload(page, TROUBLED_LINE);
  await page.getByRole('grid').getByText('unplugged').waitFor();
  yield 'file';
  await press(page.getByRole('navigation'), /what was guessed|how it is read/);
  await page.getByRole('dialog').getByLabel('FCS').waitFor();
  yield 'file-reading';
}

const SCENES = [traceAndLadder, monitorAndConsoles, setUpBench, testTools, statistics, openedFile];

export async function* visitEveryView(page) {
  for (const scene of SCENES) yield* scene(page);
}
