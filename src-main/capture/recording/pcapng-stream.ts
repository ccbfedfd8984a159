import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { ByteWriter } from '../byte-writer.ts';
import type { AnalyzedSink, Note } from '../contract.ts';
import { LineState } from '../line-state.ts';
import { PcapngWriter } from '../pcapng/writer.ts';

/** Whole blocks of pcapng, with the times of the first and the last. */
export interface Piece {
  bytes: Uint8Array;
  startUs: number;
  endUs: number;
  /** What a file that starts with this piece needs before it. */
  header(): Uint8Array;
}

/** Encodes a line as one endless section, cut into pieces of which any can start a file. */
export class PcapngStream implements AnalyzedSink {
  /** Of the piece that is being collected. */
  startUs: number | undefined;
  private endUs = 0;
  private readonly out = new ByteWriter();
  private readonly writer = new PcapngWriter(this.out);
  private readonly state = new LineState();
  /** As things stood when the piece began. Pieces share it until it changes. */
  private before: { ports: string[]; notes: Note[] } = { ports: [], notes: [] };
  private hasNewNotes = false;

  constructor() {
    this.out.take();
  }

  /** The size of the piece that is being collected. */
  get length(): number {
    return this.out.length;
  }

  frame(frame: AnalyzedFrame): void {
    this.startUs ??= frame.record.timeUs;
    this.endUs = frame.record.timeUs;
    this.writer.frame(frame);
  }

  note(note: Note): void {
    this.startUs ??= note.timeUs;
    this.endUs = note.timeUs;
    this.writer.note(note);
    this.state.observe(note);
    this.hasNewNotes = true;
  }

  /** Undefined if nothing has come since the last cut. */
  cut(): Piece | undefined {
    const { startUs, endUs, before, writer } = this;
    if (startUs === undefined) return undefined;
    this.startUs = undefined;
    if (this.hasNewNotes || writer.interfaces.size > before.ports.length) {
      this.before = { ports: [...writer.interfaces.keys()], notes: this.state.notesAt(endUs) };
      this.hasNewNotes = false;
    }
    return { bytes: this.out.take(), startUs, endUs, header: () => fileHeader(before.ports, before.notes, startUs) };
  }
}

/** The ports come in their order, since the blocks that follow name them by number. */
export function fileHeader(ports: readonly string[] = [], notes: readonly Note[] = [], timeUs = 0): Uint8Array {
  const out = new ByteWriter();
  const writer = new PcapngWriter(out);
  const facts = notes.filter((note) => note.kind === 'port');
  for (const name of ports) writer.addInterface(name, facts.find(({ port }) => port === name)?.description);
  for (const note of notes) writer.note({ ...note, timeUs });
  return out.take();
}
