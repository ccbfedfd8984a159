export type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

/** Tells how a text file was saved, from all of it or from its start. */
export function detectTextEncoding(bytes: Uint8Array): TextEncoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  return unmarkedUtf16(bytes.subarray(0, 1024)) ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252');
}

/** A text file as people save it, without its byte-order mark. */
export function decodeTextFile(bytes: Uint8Array): string {
  // Node 20's one-shot decoder takes windows-1252 for Latin-1 and so loses typographic quotes; a stream does not.
  const decoder = new TextDecoder(detectTextEncoding(bytes));
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Mostly-ASCII text in UTF-16 has a zero in every other byte, and none in the rest. */
function unmarkedUtf16(start: Uint8Array): TextEncoding | undefined {
  const pairs = start.length >> 1;
  const zerosAt = (parity: number): number => start.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (odd > pairs * 0.7 && even < pairs * 0.05) return 'utf-16le';
  if (even > pairs * 0.7 && odd < pairs * 0.05) return 'utf-16be';
  return undefined;
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    // As a stream, because the start of a file may end inside a character.
    new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: true });
    return true;
  } catch {
    return false;
  }
}
