// The live recording, earlier recordings and opened files.
import type { CaptureState } from '../../src-shared/api/captures.ts';
import type { Clock } from '../../src-shared/base/clock.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import type { Capture } from '../capture/contract.ts';
import { type CaptureFacts, ShownCapture } from './shown-capture.ts';

const MAX_FILES = 16;
/** Older ones are closed. Their files stay in the recordings folder. */
const MAX_EARLIER_RECORDINGS = 4;

export class OpenCaptures {
  /** Of the capture that was added last. */
  newestId = 0;
  /** How often a comment has been set, on any capture. */
  commentEdits = 0;
  private readonly byId = new Map<number, ShownCapture>();

  constructor(private readonly clock: Clock) {}

  state(): CaptureState[] {
    return [...this.byId.values()].map((shown) => shown.state());
  }

  get(id: number): ShownCapture {
    const shown = this.byId.get(id);
    if (!shown) throw new UserError('that capture is no longer open');
    return shown;
  }

  setComment(id: number, frame: number, text: string): void {
    this.get(id).setComment(frame, text);
    this.commentEdits++;
  }

  /** `coming` counts the files that are being read and have shown no frame yet. */
  checkRoomForFile(coming = 0): void {
    if (this.ofKind('file').length + coming >= MAX_FILES)
      throw new UserError(`${MAX_FILES} files are open; close one first`);
  }

  /** `dispose` takes the place of the capture's own `close`. */
  add(capture: Capture, facts: CaptureFacts, dispose = () => capture.close()): ShownCapture {
    const shown = new ShownCapture(++this.newestId, capture, facts, this.clock, dispose);
    this.byId.set(shown.id, shown);
    return shown;
  }

  async keepAsEarlierRecording({ facts }: ShownCapture, title: string): Promise<void> {
    Object.assign(facts, { kind: 'recording', title });
    for (const oldest of this.ofKind('recording').slice(0, -MAX_EARLIER_RECORDINGS)) await this.remove(oldest);
  }

  remove(shown: ShownCapture): Promise<void> {
    this.byId.delete(shown.id);
    return shown.close();
  }

  async close(): Promise<void> {
    await Promise.all([...this.byId.values()].map((shown) => this.remove(shown)));
  }

  private ofKind(kind: CaptureFacts['kind']): ShownCapture[] {
    return [...this.byId.values()].filter(({ facts }) => facts.kind === kind);
  }
}
