// Works out from a log's first chunks whether they hold flags and escapes.
import { concatBytes } from '../../../../src-shared/base/bytes.ts';
import { ESCAPE, FLAG, canFollowEscape, unescaped, withoutFlags } from '../../../../src-shared/frame/escapes.ts';
import { endsAsFrame, endsInPlaceholder, isBareFrame } from '../frame-signs.ts';
import type { Chunk } from './row-joiner.ts';

export interface LogFraming {
  hasFlags: boolean;
  hasEscapes: boolean;
  /** A frame may start in one chunk and end in a later one. */
  isStream: boolean;
  /** A chunk that opens with a flag usually closes with one. */
  closesFrames: boolean;
  /** What a frame is likely to start with. Without escapes, that tells a flag from a 7E in the data. */
  addresses: Set<number | undefined>;
}

export const senderKey = ({ sender }: Chunk): string => sender?.side ?? sender?.direction ?? '';

const checks = (bytes: Uint8Array): boolean => endsAsFrame(bytes) || endsAsFrame(unescaped(bytes));
const isBetweenFlags = (bytes: Uint8Array): boolean => bytes[0] === FLAG && bytes.at(-1) === FLAG && bytes.length > 1;

function splitAtFlags(bytes: Uint8Array): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  for (let start = 0, end; start < bytes.length; start = end + 1) {
    end = bytes.indexOf(FLAG, start);
    if (end < 0) end = bytes.length;
    if (end > start) pieces.push(bytes.subarray(start, end));
  }
  return pieces;
}

export function guessFraming(chunks: readonly Chunk[]): LogFraming {
  const streams = [...new Set(chunks.map(senderKey))].map((key) =>
    chunks.filter((chunk) => senderKey(chunk) === key).map(({ bytes }) => bytes),
  );
  const believed = chunks.filter(({ doubtful }) => !doubtful).map(({ bytes }) => bytes);
  const wholes = streams.map((stream) => concatBytes(stream));
  const betweenFlags = wholes.filter((whole) => whole.includes(FLAG)).flatMap(splitAtFlags);
  const passingInStreams = betweenFlags.filter(checks).length;
  const hasFlags =
    believed.filter(isBetweenFlags).length > believed.length / 2 ||
    passingInStreams > believed.filter(checks).length ||
    (believed.length > 2 && believed.every((bytes) => bytes[0] === FLAG && bytes.length > 2)) ||
    (wholes.every(isBetweenFlags) && believed.filter(isBareFrame).length <= believed.length / 4);

  const frames = hasFlags ? betweenFlags : believed.map(withoutFlags);
  const opened = believed.filter((bytes) => bytes[0] === FLAG);
  const goesOn = (bytes: Uint8Array, i: number, stream: Uint8Array[]): boolean =>
    i > 0 &&
    bytes[0] !== FLAG &&
    stream[i - 1]!.at(-1) !== FLAG &&
    !checks(stream[i - 1]!) &&
    !checks(withoutFlags(bytes));
  return {
    hasFlags,
    hasEscapes: showsEscapes(frames, believed, hasFlags),
    isStream: hasFlags && streams.some((stream) => stream.some(goesOn)),
    closesFrames: opened.filter((bytes) => bytes.lastIndexOf(FLAG) > 1).length >= opened.length / 2,
    addresses: new Set([
      ...frames.filter((bytes) => checks(bytes) || isBareFrame(bytes)).map((bytes) => unescaped(bytes)[0]),
      ...opened.filter((bytes, i) => i === 0 || isBetweenFlags(bytes)).map((bytes) => withoutFlags(bytes)[0]),
    ]),
  };
}

function showsEscapes(frames: readonly Uint8Array[], chunks: readonly Uint8Array[], hasFlags: boolean): boolean {
  const withEscape = frames.filter((bytes) => bytes.includes(ESCAPE));
  const passingEscaped = withEscape.filter((bytes) => endsAsFrame(unescaped(bytes)) && !endsAsFrame(bytes)).length;
  const passingPlain =
    withEscape.filter(endsAsFrame).length +
    chunks.map(withoutFlags).filter((bytes) => bytes.includes(FLAG) && !endsInPlaceholder(bytes) && endsAsFrame(bytes))
      .length;
  if (passingEscaped + passingPlain > 0) return passingEscaped > passingPlain;
  // Without an FCS to judge by, only flags make escapes likely: 7D is also the 3270's Enter key.
  const isEscaped = (bytes: Uint8Array): boolean =>
    bytes.every((byte, i) => byte !== ESCAPE || i === bytes.length - 1 || canFollowEscape(bytes[i + 1]));
  return hasFlags && !frames.some(endsInPlaceholder) && withEscape.length > 0 && withEscape.every(isEscaped);
}
