// A test's capture, kept in memory for the HTML report to carry.
import type { CaptureRecord, RecordSink } from '../../../../src-shared/frame/record.ts';
import { ByteWriter } from '../../../capture/byte-writer.ts';
import { PcapngWriter } from '../../../capture/pcapng/writer.ts';
import { unanalyzed } from '../transcript.ts';

const MOST_BYTES = 16 * 2 ** 20;

export class AttachedCapture implements RecordSink {
  /** Frames that came after it was full. */
  droppedCount = 0;
  private frameCount = 0;
  private readonly out = new ByteWriter();
  private readonly writer = new PcapngWriter(this.out);

  write(record: CaptureRecord): void {
    const isFull = this.out.length > MOST_BYTES;
    if (record.kind !== 'frame') {
      if (!isFull) this.writer.note(record);
    } else if (isFull) this.droppedCount++;
    else this.writer.frame(unanalyzed(++this.frameCount, record, 8));
  }

  /** The pcapng file so far. */
  toBuffer(): Buffer {
    return Buffer.from(this.out.peek());
  }
}
