// A target is `{ seeds(), run(bytes, random), share }`. Its run may throw a UserError, and nothing else.
import { Script, createContext } from 'node:vm';
import { SeededRandom } from '../../src-shared/base/random.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { mutated } from './mutate.ts';

/** An input that takes more processor time than this has hung. */
const HANG_MS = 3000;
const BATCH_INPUTS = 50;

const context = createContext({});
const callWork = new Script('work()');

function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Stops even an endless loop. False if it had to. */
function endsWithin(timeout, work) {
  context.work = work;
  try {
    callWork.runInContext(context, { timeout });
    return true;
  } catch (error) {
    if (error.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return false;
    throw error;
  }
}

async function settlesWithin(timeout, promise) {
  let timer;
  const late = new Promise((resolve) => (timer = setTimeout(resolve, timeout, false)));
  return Promise.race([promise.then(() => true), late]).finally(() => clearTimeout(timer));
}

/**
 * Runs inputs `first` to `first + count - 1`, each of which depends only on the seed and its number. Returns how many
 * the target accepted, and a `{ index, input, error }` for each that crashed or hung.
 */
export async function fuzz(target, { seed, count, first = 0, hangMs = HANG_MS }) {
  const seeds = (await target.seeds()).map((content) => Buffer.from(content));
  const failures = [];
  let accepted = 0;
  let [index, input, startMs] = [first, undefined, 0];
  let waiting;

  function step() {
    const random = new SeededRandom(Math.imul(seed, 0x9e3779b1) + index);
    input = mutated(seeds, random);
    startMs = cpuMs();
    const failure = { index, input };
    const passed = () => void accepted++;
    const failed = (error) => void (error instanceof UserError || failures.push({ ...failure, error }));
    try {
      const result = target.run(new Uint8Array(input), random);
      if (result instanceof Promise) waiting = result.then(passed, failed);
      else passed();
    } catch (error) {
      failed(error);
    }
    if (cpuMs() - startMs > hangMs) hung(index);
    index++;
  }
  const hung = (at) => failures.push({ index: at, input, error: new Error('It hangs') });

  for (let timeout = 2 * hangMs; index < first + count;) {
    const end = Math.min(first + count, index + BATCH_INPUTS);
    const hasEnded = endsWithin(timeout, () => {
      while (index < end && !waiting) step();
    });
    // On a busy machine the time may have gone to others. Then the same input gets longer.
    if (!hasEnded && cpuMs() - startMs > hangMs) hung(index++);
    else if (!hasEnded) timeout *= 2;
    if (waiting && !(await settlesWithin(20 * hangMs, waiting))) hung(index - 1);
    waiting = undefined;
  }
  return { accepted, failures };
}
