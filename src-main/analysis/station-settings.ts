import type { Profile } from '../../src-shared/decode/analyzed-frame.ts';
import { parseControl } from '../../src-shared/frame/control.ts';
import { type FrameRecord, type Modulo, isIntact } from '../../src-shared/frame/record.ts';
import { looksLikeSna } from './sna-signs.ts';

/** How many I-frames of other data it takes to overturn a long run of SNA. */
const MOST_SNA_VOTES = 4;

/** The modulus and the profile of one station, as far as its frames have shown them. */
export class StationSettings {
  modulo: Modulo = 8;
  /** Some stacks open a modulo 128 link with plain SNRM, so a stated modulus outlasts it. */
  private moduloAfterSnrm: Modulo = 8;
  private snaVotes = 0;

  get profile(): Profile {
    return this.snaVotes > 0 ? 'sna' : 'plain';
  }

  learn(frame: FrameRecord, modulo: Modulo): void {
    if (!isIntact(frame)) return;
    const control = parseControl(frame.bytes, modulo, 'command');
    if (control?.type === 'SNRME') this.modulo = 128;
    else if (control?.type === 'SNRM') this.modulo = this.moduloAfterSnrm;
    else if (control?.type === 'I' && frame.bytes.length > 1 + control.size && frame.originalLength === undefined) {
      const vote = looksLikeSna(frame.bytes, 1 + control.size) ? 1 : -1;
      this.snaVotes = Math.max(0, Math.min(MOST_SNA_VOTES, this.snaVotes + vote));
    }
  }

  state(modulo: Modulo): void {
    this.modulo = this.moduloAfterSnrm = modulo;
  }
}
