import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encodeBits } from '../../src-main/line/bit-encoder.ts';
import { toHex } from '../../src-shared/base/hex.ts';
import { SeededRandom } from '../../src-shared/base/random.ts';
import { scratchFolder } from '../support/commands.ts';
import { lacks } from '../support/needs.ts';
import { deframe, described, packed, unpacked } from './support.ts';

const SEED = 1;

test.skipIf(lacks('gcc', 'spandsp'))(`spandsp and we read each other's bits (seed ${SEED})`, () => {
  const peer = join(scratchFolder(), 'peer');
  execFileSync('gcc', [join(import.meta.dirname, 'spandsp-peer.c'), '-o', peer, '-lspandsp']);
  const ask = (role, input) => execFileSync(peer, [role], { input, encoding: 'utf8', maxBuffer: 1e8 });

  const random = new SeededRandom(SEED);
  const frames = Array.from({ length: 1000 }, () => ({
    bytes: random.bytes(random.integer(2, 300)).map((byte) => random.pick([byte, byte, 0xff, 0x7e])),
  }));
  const hex = frames.map(({ bytes }) => toHex(bytes));
  const good = hex.map((text) => `${text} good`);

  expect(deframe(packed(ask('send', `${hex.join('\n')}\n`))).map(described)).toEqual(good);

  const sent = encodeBits([...frames, { bytes: Uint8Array.of(0xc1, 0x93), fcs: 0 }], 'nrz');
  expect(ask('receive', unpacked(sent)).trim().split('\n')).toEqual([...good, 'c193 bad']);
});
