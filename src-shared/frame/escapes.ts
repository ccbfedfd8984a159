// The flags and 7D escapes of ISO 3309 start/stop framing and RFC 1662.
export const FLAG = 0x7e;
export const ESCAPE = 0x7d;
export const ESCAPED_BIT = 0x20;

export function withoutFlags(bytes: Uint8Array): Uint8Array {
  let [start, end] = [0, bytes.length];
  while (bytes[start] === FLAG) start++;
  while (start > 0 && end > start && bytes[end - 1] === FLAG) end--;
  return bytes.subarray(start, end);
}

export function unescaped(bytes: Uint8Array): Uint8Array {
  if (!bytes.includes(ESCAPE)) return bytes;
  const plain = new Uint8Array(bytes.length);
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] !== ESCAPE) plain[length++] = bytes[i]!;
    else if (++i < bytes.length) plain[length++] = bytes[i]! ^ ESCAPED_BIT;
  }
  return plain.subarray(0, length);
}

/** Whether a byte is one that a sender would put after 7D: an escaped flag, escape or control character. */
export function canFollowEscape(byte = 0): boolean {
  const plain = byte ^ ESCAPED_BIT;
  return plain === FLAG || plain === ESCAPE || plain < 0x20;
}
