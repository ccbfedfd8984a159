import type { Profile } from '../../src-shared/decode/analyzed-frame.ts';
import { type CabinetBus, cabinetBusOf, hasCabinetShape } from '../../src-shared/decode/protocols/cabinet.ts';
import type { FrameRecord, Modulo } from '../../src-shared/frame/record.ts';
import { looksLikeSna, mayBeFid3 } from './sna-signs.ts';

/** How many frames of another kind it takes to overturn a long run of one. */
const MOST_VOTES = 4;

const withVote = (votes: number, isFor: boolean, least: number): number =>
  Math.max(least, Math.min(MOST_VOTES, votes + (isFor ? 1 : -1)));

/** What the frames of one port carry. A cabinet bus is a whole port; SNA is a matter of each station. */
export class ProfileFinder {
  private bus: CabinetBus = 'ts2';
  private cabinetVotes = 0;
  private readonly snaVotes = new Uint8Array(256);

  /** Takes an intact frame. */
  learn({ bytes, originalLength }: FrameRecord, modulo: Modulo): void {
    const bus = hasCabinetShape(bytes) ? cabinetBusOf(bytes) : undefined;
    this.cabinetVotes = withVote(this.cabinetVotes, bus !== undefined, -MOST_VOTES);
    if (bus) this.bus = bus;

    const start = modulo === 8 ? 2 : 3;
    if (bytes[1]! & 1 || bytes.length <= start) return;
    this.learnInformation(bytes[0]!, bytes, start, bytes.length, originalLength === undefined);
  }

  /** Takes the information field of an I-frame. */
  learnInformation(address: number, bytes: Uint8Array, start: number, end: number, isWhole: boolean): void {
    const isSna = looksLikeSna(bytes, start, end);
    if (isSna || (isWhole && !mayBeFid3(bytes, start)))
      this.snaVotes[address] = withVote(this.snaVotes[address]!, isSna, 0);
  }

  get mayBeCabinetBus(): boolean {
    return this.cabinetVotes > -MOST_VOTES;
  }

  profileOf(address: number): Profile {
    if (this.cabinetVotes > 0) return this.bus;
    return this.carriesSna(address) ? 'sna' : 'plain';
  }

  carriesSna(address: number): boolean {
    return this.snaVotes[address]! > 0;
  }
}
