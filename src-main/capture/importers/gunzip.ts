import { counted } from '../../../src-shared/base/text.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { errorCode } from '../../system/system-error.ts';

/** Real captures unzip to a few dozen times their size at most; deflate can reach a thousand. */
const MAX_UNZIP_RATIO = 200;
const UNZIP_ALLOWANCE_BYTES = 32 * 1024 * 1024;
/** All that one piece unzips to is held at once. */
const PIECE_BYTES = 16 * 1024;

/** Gives everything that could be unzipped before it throws, which a piped stream would drop. */
export async function* gunzipped(first: Uint8Array, rest: AsyncIterator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { createGunzip } = await import('node:zlib');
  const output: Uint8Array[] = [];
  let failure: Error | undefined;
  let wake = (): void => undefined;
  let [zippedBytes, unzippedBytes] = [0, 0];
  const gunzip = createGunzip()
    .on('data', (chunk: Buffer) => {
      output.push(new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length));
      unzippedBytes += chunk.length;
    })
    .on('error', (error) => (failure = error))
    .on('close', () => wake());

  async function* unzip(piece: Uint8Array | undefined): AsyncGenerator<Uint8Array> {
    await new Promise<void>((resolve) => {
      wake = resolve;
      if (gunzip.closed) resolve();
      else if (piece) gunzip.write(piece, (error) => void (error ?? resolve()));
      else gunzip.end();
    });
    zippedBytes += piece?.length ?? 0;
    if (unzippedBytes > UNZIP_ALLOWANCE_BYTES + MAX_UNZIP_RATIO * zippedBytes) {
      throw new UserError(`unzips to more than ${MAX_UNZIP_RATIO} times its size. If that is right, unzip it first.`);
    }
    yield* output.splice(0);
    if (!failure) return;
    const trouble = errorCode(failure) === 'Z_BUF_ERROR' ? 'cut short' : 'damaged';
    throw new UserError(`is ${trouble} after ${counted(unzippedBytes, 'unzipped byte')}: ${failure.message}`);
  }

  try {
    for (let chunk = first; ;) {
      for (let at = 0; at < chunk.length; at += PIECE_BYTES) yield* unzip(chunk.subarray(at, at + PIECE_BYTES));
      const next = await rest.next();
      if (next.done) break;
      chunk = next.value;
    }
    yield* unzip(undefined);
  } finally {
    gunzip.destroy();
  }
}
