export const NO_BYTES: Uint8Array = new Uint8Array(0);

const BLOCK_BYTES = 16_384;
let block = new ArrayBuffer(0);
let usedBytes = 0;

/**
 * Zeros for a frame or a message in passing. A buffer of its own would cost more than sending it, so short ones are
 * views of a shared block: mind `byteOffset`, and know that keeping one keeps the block. No byte is given out twice.
 */
export function allocateBytes(length: number): Uint8Array {
  if (length > BLOCK_BYTES / 4) return new Uint8Array(length);
  if (usedBytes + length > block.byteLength) {
    block = new ArrayBuffer(BLOCK_BYTES);
    usedBytes = 0;
  }
  usedBytes += length;
  return new Uint8Array(block, usedBytes - length, length);
}

/** A copy in bytes from `allocateBytes`. */
export function copyBytes(bytes: ArrayLike<number>): Uint8Array {
  const copy = allocateBytes(bytes.length);
  copy.set(bytes);
  return copy;
}

export function concatBytes(parts: readonly ArrayLike<number>[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
