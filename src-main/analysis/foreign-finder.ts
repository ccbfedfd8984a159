// Another protocol, a test pattern or enciphered frames pass the FCS and follow no rule. Taken for SDLC they would be
// hundreds of stations with thousands of faults, when there is one thing to say.
import { parseControl, takesInfo } from '../../src-shared/frame/control.ts';

/** A line that is merely misread, as with its FCS taken for data, has many addresses or many control fields. */
const LEAST_OF_BOTH = 48;
const SPAN_FRAMES = 512;
/** Half of all random frames are illegal. */
const LEGAL_FRAMES_TO_END = 64;
/** Address and the two control bytes of modulo 128. */
const LONGEST_BARE_FRAME = 3;

const TAKES_INFO = new Uint8Array(256).map((_, byte) =>
  Number(takesInfo(parseControl(Uint8Array.of(0, byte), 8, 'command')!.type)),
);

/** Notices when the frames of a port are not SDLC at all. */
export class ForeignFinder {
  isForeign = false;
  private legalFrames = 0;
  /** Of the illegal frames since `spanStart`. */
  private readonly addresses = new Set<number>();
  private readonly controls = new Set<number>();
  private spanStart = 0;

  /** Whether the next frame is foreign, whatever it holds. */
  get staysForeign(): boolean {
    return this.isForeign && this.legalFrames + 1 < LEGAL_FRAMES_TO_END;
  }

  /** Takes an intact frame. A legal one changes nothing unless the port is foreign. */
  learn(n: number, bytes: Uint8Array): void {
    const isLegal = bytes.length <= LONGEST_BARE_FRAME || TAKES_INFO[bytes[1]!] === 1;
    if (this.isForeign) {
      this.legalFrames = isLegal ? this.legalFrames + 1 : 0;
      this.isForeign = this.legalFrames < LEGAL_FRAMES_TO_END;
    } else if (!isLegal) this.addIllegal(n, bytes);
  }

  private addIllegal(n: number, bytes: Uint8Array): void {
    const { addresses, controls } = this;
    if (n - this.spanStart > SPAN_FRAMES) {
      this.spanStart = n;
      addresses.clear();
      controls.clear();
    }
    this.isForeign = Math.min(addresses.add(bytes[0]!).size, controls.add(bytes[1]!).size) >= LEAST_OF_BOTH;
    this.legalFrames = 0;
  }
}
