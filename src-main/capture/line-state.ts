import type { Note } from './contract.ts';

/** The notes that stay true until the next of their kind: what a file that starts in mid-capture must begin with. */
export class LineState {
  private readonly latest = new Map<string, Note>();

  observe(note: Note): void {
    if (note.kind === 'port') this.latest.set(`facts ${note.port}`, note);
    else if (note.event === 'signals') this.latest.set(`signals ${note.port}`, note);
    else if (note.event === 'line-down') this.latest.set(`line ${note.port}`, note);
    else if (note.event === 'line-up') this.latest.delete(`line ${note.port}`);
  }

  /** As if they had been noted at that time. */
  notesAt(timeUs: number): Note[] {
    return [...this.latest.values()].map((note) => ({ ...note, timeUs }));
  }
}
