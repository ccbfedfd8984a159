import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { type FieldValue, type PlacedField, readField } from '../../../src-shared/decode/field.ts';
import { type FrameFilter, compileFilter, fieldsIn } from '../../../src-shared/decode/filter/compile.ts';
import type { FrameBatch } from '../../../src-shared/frame/batch.ts';
import { MIN_FRAME_BYTES } from '../../../src-shared/frame/record.ts';
import type { AnalyzedBatch } from '../../analysis/analyzed-batch.ts';

type Getter = () => FieldValue | undefined;

/** The getters here take their frame from the batch. */
const NO_FRAME = undefined as unknown as AnalyzedFrame;

/** As much of a filter as can be read straight from a batch's columns, for a frame that has a likeness. */
export class ColumnFilter {
  private frames!: FrameBatch;
  private firstN = 0;
  private at = 0;
  private readonly test: FrameFilter | undefined;

  /** `header` is the fields that the information field of every such frame starts with. */
  constructor(filter: string, header: readonly PlacedField[] = []) {
    const info = (): Uint8Array => this.frames.block.subarray(this.infoAt, this.frames.ends[this.at]);
    const length = (): number => this.frames.ends[this.at]! - this.infoAt;
    const getters = new Map<string, Getter>([
      ['n', () => this.firstN + this.at],
      ['time', () => this.frames.timesUs[this.at]! / 1e6],
      ['length', length],
      ['text', info],
      ['info', () => (length() > 0 ? info() : undefined)],
      ...header.map((field) => [field.name, this.getterOf(field)] as const),
    ]);
    const hasWork = fieldsIn(filter).some(({ name }) => getters.has(name));
    this.test = hasWork ? compileFilter(filter, ({ name }) => getters.get(name)) : undefined;
  }

  refuses({ frames, firstN }: AnalyzedBatch, at: number): boolean {
    if (!this.test) return false;
    this.frames = frames;
    this.firstN = firstN;
    this.at = at;
    return !this.test(NO_FRAME);
  }

  private get infoAt(): number {
    return this.frames.starts[this.at]! + MIN_FRAME_BYTES;
  }

  private getterOf(field: PlacedField): Getter {
    const bits = (): number => readField(field, this.frames.block, this.infoAt);
    return field.type === 'boolean' ? () => bits() !== 0 : bits;
  }
}
