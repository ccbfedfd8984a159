// How commands talk to the shell: results on stdout, messages on stderr, and an exit status.
import { once } from 'node:events';
import { printable } from '../../../src-shared/base/text.ts';

/** `check` found an error, a test failed, or a message was not delivered. */
export const EXIT_FAILED = 1;
export const EXIT_BAD_INPUT = 2;

/** A message for the person, on stderr. */
export function tell(message: string): void {
  process.stderr.write(`${message.split('\n').map(printable).join('\n')}\n`);
}

/** Writes results to stdout, and waits while the reader is behind. */
export async function print(output: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(output)) await once(process.stdout, 'drain');
}

/** The same for bytes that the caller will reuse: it waits until they have left. */
export function printBytes(bytes: Uint8Array): Promise<void> {
  return new Promise((resolve) => process.stdout.write(bytes, () => resolve()));
}

/** Aborts on the first Ctrl-C, SIGTERM or hang-up, so that a command can finish its files. A second one kills it. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  function abort(): void {
    for (const signal of signals) process.off(signal, abort);
    controller.abort();
  }
  for (const signal of signals) process.on(signal, abort);
  return controller.signal;
}
