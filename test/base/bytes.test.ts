import { expect, it } from 'vitest';
import { allocateBytes } from '../../src-shared/base/bytes.ts';

it('allocates zeros that no other allocation shares, within a block and beyond one', () => {
  const lengths = Array.from({ length: 250 }, (_, index) => (index * 389) % 5000);
  const arrays = lengths.map((length, index) => {
    const bytes = allocateBytes(length);
    expect(bytes.every((byte) => byte === 0)).toBe(true);
    return bytes.fill(index + 1);
  });
  expect(arrays.map(({ length }) => length)).toEqual(lengths);
  expect(arrays.every((bytes, index) => bytes.every((byte) => byte === index + 1))).toBe(true);
});
