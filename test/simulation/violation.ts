import { hexByte } from '../../src-shared/base/hex.ts';

/** A broken promise. `assertion` is its short name, as docs/simulation.md lists them. */
export class Violation extends Error {
  constructor(assertion, address, detail) {
    super(address === undefined ? detail : `${hexByte(address)}: ${detail}`);
    this.assertion = assertion;
  }
}
