import { UserError } from '../base/user-error.ts';

/** Reads `C1-C8, 41`, and gives each address once. `readAddress` reads one, and throws if it cannot. */
export function parseAddressList(text: string, readAddress: (word: string) => number): number[] {
  const ranges = text.replace(/\s*[-–]\s*/g, '-').match(/[^\s,;]+/g);
  if (!ranges) throw new UserError('Give addresses, as in C1-C8, 41.');
  const addresses = ranges.flatMap((range) => {
    const [first = 0, last = first, ...more] = range.split('-').map((word) => readAddress(word));
    if (last < first || more.length > 0) throw new UserError('Give a range from low to high, as in C1-C8.');
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
  return [...new Set(addresses)];
}
