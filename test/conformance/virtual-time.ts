/** Moves a virtual clock on until the promise settles. */
export async function settle(clock, promise) {
  let settled = false;
  promise.then(
    () => (settled = true),
    () => (settled = true),
  );
  for (;;) {
    await new Promise(setImmediate);
    if (settled) return promise;
    if (!clock.step()) throw new Error('waiting for something that will never happen');
  }
}
