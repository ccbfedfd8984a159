// Two serial ports joined by a null modem. Guard tests with `lacks('socat')`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratchFolder } from './commands.ts';

/** Returns `{ a, b, unplug, plug }`: the two paths, and ways to make both vanish and return. It lasts for one test. */
export async function ptyPair() {
  const folder = scratchFolder();
  const [a, b] = [join(folder, 'a'), join(folder, 'b')];
  let socat;

  function plug() {
    const ends = [a, b].map((path) => `pty,raw,echo=0,link=${path}`);
    socat = spawn('socat', ['-d', '-d', ...ends], { stdio: ['ignore', 'ignore', 'pipe'] });
    let log = '';
    return new Promise((resolve, reject) => {
      socat.on('error', reject).on('close', () => reject(new Error(`socat ended: ${log}`)));
      socat.stderr.on('data', (text) => (log += text).includes('starting data transfer loop') && resolve());
    });
  }

  async function unplug() {
    if (socat.kill()) await once(socat, 'close');
  }

  onTestFinished(unplug);
  await plug();
  return { a, b, unplug, plug };
}
