// Information fields of 256 bytes, as a host and its 3270 terminals and printers send them.
import { concatBytes } from '../src-shared/base/bytes.ts';
import type { SeededRandom } from '../src-shared/base/random.ts';
import { encodeEbcdic } from '../src-shared/decode/ebcdic.ts';
import type { Direction } from '../src-shared/frame/record.ts';

const UNIT_BYTES = 256;
/** Each unit is one of this many, under a sequence number and an LU of its own. */
const BODIES = 8192;
const WORDS = 'ACCOUNT BALANCE Customer DATE Enter INVOICE Name ORDER PF3=Exit Quantity STATUS total 0042 1987.50';
const FID2_WHOLE_UNIT = 0x2c;
const RH = { onlyInChain: [0x03, 0x90, 0x20], middleOfChain: [0x00, 0x90, 0x00] };
const [ERASE_WRITE, RESTORE_KEYBOARD, ENTER] = [0xf5, 0xc3, 0x7d];
const [SET_BUFFER_ADDRESS, START_FIELD, PROTECTED] = [0x11, 0x1d, 0x60];

export class SnaUnits {
  private readonly words = WORDS.split(' ').map((word) => encodeEbcdic(`${word} `));
  private readonly bodies: Record<Direction, Uint8Array[]>;
  private sequence = 0;

  constructor(private readonly random: SeededRandom) {
    const many = (way: Direction): Uint8Array[] => Array.from({ length: BODIES }, () => this.body(way));
    this.bodies = { command: many('command'), response: many('response') };
  }

  next(way: Direction): Uint8Array {
    const lu = this.random.integer(2, 17);
    const addresses = way === 'command' ? [lu, 1] : [1, lu];
    const header = [FID2_WHOLE_UNIT, 0, ...addresses, ++this.sequence >> 8, this.sequence];
    return concatBytes([header, this.random.pick(this.bodies[way])]).subarray(0, UNIT_BYTES);
  }

  /** Half are a screen or the answer to one, a quarter are text, and a quarter are binary. */
  private body(way: Direction): Uint8Array {
    const { random } = this;
    const isScreen = random.chance(0.5);
    if (!isScreen && random.chance(0.5)) return concatBytes([RH.middleOfChain, random.bytes(UNIT_BYTES)]);
    const place = (): number[] => [random.integer(0x40, 0x5d), random.integer(0x40, 0x7f)];
    const opening = way === 'command' ? [ERASE_WRITE, RESTORE_KEYBOARD] : [ENTER, ...place()];
    const parts: ArrayLike<number>[] = isScreen ? [RH.onlyInChain, opening] : [RH.middleOfChain];
    while (parts.reduce((total, part) => total + part.length, 0) < UNIT_BYTES) {
      if (isScreen) parts.push([SET_BUFFER_ADDRESS, ...place()], way === 'command' ? [START_FIELD, PROTECTED] : []);
      for (let left = random.integer(1, 5); left > 0; left--) parts.push(random.pick(this.words));
    }
    return concatBytes(parts);
  }
}
