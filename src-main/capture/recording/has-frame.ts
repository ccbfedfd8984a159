import { open } from 'node:fs/promises';
import { BLOCK, BLOCK_FRAME_BYTES } from '../pcapng/layout.ts';

/** Whether a pcapng file of ours holds a whole frame. Only the blocks before the first are looked at. */
export async function hasFrame(path: string): Promise<boolean> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const head = Buffer.alloc(8);
    for (let at = 0; at + BLOCK_FRAME_BYTES <= size;) {
      await file.read(head, 0, head.length, at);
      const [type, length] = [head.readUInt32LE(0), head.readUInt32LE(4)];
      if (length < BLOCK_FRAME_BYTES || at + length > size) break;
      if (type === BLOCK.packet) return true;
      at += length;
    }
    return false;
  } finally {
    await file.close();
  }
}
