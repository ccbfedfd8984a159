// When most of a port's frames fail, the cause is a setting and not noise. A few failed frames are kept, and each
// wrong setting that people meet is tried on them.
import { concatBytes } from '../../../src-shared/base/bytes.ts';
import { parseControl, takesInfo } from '../../../src-shared/frame/control.ts';
import { unescaped } from '../../../src-shared/frame/escapes.ts';
import { appendFcs, computeFcs, endsInGoodFcs } from '../../../src-shared/frame/fcs.ts';
import type { LineFrame } from '../../../src-shared/frame/record.ts';

const MOST_SAMPLES = 16;
const LONGEST_SAMPLE = 2048;
/** Fewer failures than this say nothing by their number alone. */
const LEAST_FAILURES = 4;

const reversed = (byte: number): number => parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2);

function endsIn(received: Uint8Array, fcsOf: (good: number) => number): boolean {
  const end = received.length - 2;
  return end >= 2 && (received[end]! | (received[end + 1]! << 8)) === fcsOf(computeFcs(received.subarray(0, end)));
}

function endsInCrc32(received: Uint8Array): boolean {
  let register = -1;
  for (const byte of received) {
    register ^= byte;
    for (let bit = 0; bit < 8; bit++) register = (register >>> 1) ^ (register & 1 ? 0xedb88320 : 0);
  }
  return register >>> 0 === 0xdebb20e3;
}

/** Whether the bytes are a whole frame of a type that carries no information, in modulo 8. */
function isBareFrame(bytes: Uint8Array): boolean {
  const type = parseControl(bytes, 8, 'command')?.type;
  return bytes.length === 2 && type !== undefined && type !== 'UNDEFINED' && !takesInfo(type);
}

/** Each takes all that stood between the flags. */
const REMEDIES: [passes: (received: Uint8Array) => boolean, advice: string][] = [
  [
    (bytes) => endsIn(bytes, (fcs) => ((fcs & 0xff) << 8) | (fcs >> 8)),
    'they pass with the two FCS bytes swapped. The sender must send the low byte first; --fcs no shows the frames meanwhile',
  ],
  [
    (bytes) => endsIn(bytes, (fcs) => fcs ^ 0xffff),
    'they pass with the FCS inverted. The sender must use CRC-16/X-25, which inverts it',
  ],
  [endsInCrc32, 'they pass with a 32-bit FCS. SDLC uses 16 bits: set the sender to CRC-16'],
  [
    (bytes) => endsInGoodFcs(bytes.map(reversed)),
    'they pass with the bits of each byte reversed. Set the adapter to take the lowest bit first',
  ],
  [(bytes) => endsInGoodFcs(unescaped(bytes)), 'they pass once their 7D escapes are undone. Use framing=async'],
  [
    (bytes) => endsInGoodFcs(bytes.subarray(0, -2)),
    'they pass without their last two bytes, which the adapter adds. Use its framing, such as framing=hdlcgw',
  ],
  [
    (bytes) => bytes.at(-2) === 0x47 && bytes.at(-1) === 0x0f,
    'they end in 47 0F in place of an FCS, as the 3705 emulator’s do. Use framing=ibm3705, or read the file without --fcs',
  ],
];

export class SettingDoctor {
  /** What the port says of itself, which may name its encoding. */
  description = '';
  private frames = 0;
  private failures = 0;
  private readonly samples: Uint8Array[] = [];
  private remedy: { samples: number; advice: string | undefined } | undefined;

  passed(count = 1): void {
    this.frames += count;
  }

  failed(count: number, frame?: LineFrame): void {
    this.frames += count;
    this.failures += count;
    if (!frame || frame.damage === 'aborted' || this.samples.length >= MOST_SAMPLES) return;
    const { bytes, receivedFcs } = frame;
    if (bytes.length > LONGEST_SAMPLE) return;
    this.samples.push(receivedFcs === undefined ? concatBytes([bytes]) : appendFcs(bytes, receivedFcs));
  }

  /** Undefined unless most frames fail. */
  diagnosis(): string | undefined {
    if (this.failures * 2 <= this.frames) return undefined;
    if (this.remedy?.samples !== this.samples.length)
      this.remedy = { samples: this.samples.length, advice: this.findRemedy() };
    const advice = this.remedy.advice ?? (this.failures >= LEAST_FAILURES ? this.lineAdvice() : undefined);
    return advice && `Most frames on this port fail, and ${advice}.`;
  }

  private findRemedy(): string | undefined {
    const { samples } = this;
    const share = (passes: (received: Uint8Array) => boolean): number => samples.filter(passes).length / samples.length;
    const remedy = REMEDIES.find(([passes]) => share(passes) > 0.5);
    if (remedy) return remedy[1];
    const hasFewAddresses = new Set(samples.map((bytes) => bytes[0])).size * 2 <= samples.length;
    if (!hasFewAddresses) return undefined;
    if (share(isBareFrame) >= 0.25)
      return 'they read as whole frames with no FCS at all. Use --fcs no, or a framing that carries none';
    if (share((bytes) => isBareFrame(bytes.subarray(0, -2))) < 0.25) return undefined;
    return 'yet their addresses and control fields are sound, so the sender reckons its FCS another way. Set it to CRC-16/X-25; --fcs no shows the frames meanwhile';
  }

  private lineAdvice(): string {
    const inForce = /\bnrzi?\b/i.exec(this.description)?.[0].toLowerCase();
    const other = inForce === 'nrz' ? 'nrzi' : 'nrz';
    const encoding = inForce
      ? `${other.toUpperCase()} (--encoding ${other})`
      : 'the other of NRZ and NRZI (--encoding nrz or nrzi)';
    return `that points to a setting, not to noise. Try ${encoding}, then check the rate, the clock edge and the polarity; if the source strips the FCS, use --fcs no`;
  }
}
