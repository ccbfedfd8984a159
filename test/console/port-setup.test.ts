import { expect, test } from 'vitest';
import { pipe, sampleMux } from './harness.ts';

const printed = async (mux, commands) => (await pipe(mux, 'zterm', commands)).lines.join('\n');

test('PT leaves alone a port that a test has, and one that is enabled with its cable out', async () => {
  const mux = await sampleMux();
  const tools = mux.portTools('0:0');
  const loan = tools.lend('a scan');
  await loan.open({ receiving() {}, received() {}, sent() {}, drained() {}, event() {} });
  expect(await printed(mux, 'pt 0:0 19200')).toContain('port 0:0 is in use by a scan');
  await loan.close();
  mux.request(1, 'enable');
  tools.injectFault({ kind: 'pull' });
  await expect.poll(() => mux.snapshot().terminals[0].state).toBe('Unavailable');
  expect(await printed(mux, 'pt 0:0 19200')).toContain('ZLU 1 must be disabled first');
  expect(mux.config.ports[0].rateBps).toBe(9600);
});

test('new labels show, and leave the ports as they are', async () => {
  const mux = await sampleMux();
  const tools = mux.portTools('0:0');
  mux.relabel({ systemName: 'Depot', cards: [{ number: 0, type: 'Spare', slot: '3:4' }] });
  expect(mux.snapshot().systemName).toBe('Depot');
  expect(await printed(mux, 'it')).toContain('Card 0: Spare in slot 3:4, 2 ports in use');
  expect(mux.portTools('0:0')).toBe(tools);
});
