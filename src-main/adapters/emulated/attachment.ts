// How a port is joined to a cable: across its wires, or as a link in its ring.
import type { LineSettings } from '../../../src-shared/config/model.ts';
import type { OutgoingFrame } from '../../line/outgoing-frame.ts';
import type { SeenFrame } from '../adapter.ts';

/** A port, as an attachment sees it. */
export interface Attached {
  readonly settings: LineSettings;
  receiving(): void;
  received(frame: SeenFrame): void;
  frameLeft(timeMs: number): void;
  burstLeft(): void;
  goAheadReturned(): void;
}

export interface Attachment {
  connect(): void;
  disconnect(): void;
  /** A monitor's has neither of these. */
  send?(frames: readonly OutgoingFrame[], goAhead?: boolean): void;
  /** Stops sending at once, and reports no more of the burst. */
  cut?(): void;
}
