/** A number as HP's tools write it: `65`, `41H` or `0x41`. A leading zero does not mean octal. */
export function parseNumber(text: string): number | undefined {
  if (/^[+-]?\d+$/.test(text)) return Number(text);
  const digits = /^(?:0x([\da-f]+)|([\da-f]+)h)$/i.exec(text);
  return digits ? parseInt((digits[1] ?? digits[2])!, 16) : undefined;
}
