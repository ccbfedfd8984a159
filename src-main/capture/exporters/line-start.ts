import { Phrase, type TextBytes } from '../../../src-shared/base/text-bytes.ts';
import { TimeText, hasDate } from './time-text.ts';

const WIDTH = { number: 7, time: 12 };
const SPACE = 0x20;
const MOST_TIME_BYTES = 64;
const MINUTE_US = 60e6;
const TEN_SECONDS_US = 10e6;
/** `000.` to `999.`, the first character lowest. */
const DIGITS = new Int32Array(1000).map(
  (_, value) => 0x2e303030 + Math.floor(value / 100) + ((Math.floor(value / 10) % 10) << 8) + ((value % 10) << 16),
);

/** A frame's number and time, as a listing shows them, but for the Z after a date. */
export class LineStart {
  private readonly times = new TimeText();
  /** What the times from `fromUs` up to `toUs` have in common: all but the last one or two digits of the seconds. */
  private opening = new Phrase('');
  private fromUs = NaN;
  private toUs = NaN;
  private secondsDigits = 0;

  constructor(private readonly out: TextBytes) {}

  write(n: number, timeUs: number): void {
    const { out, secondsDigits } = this;
    out.digits(n, WIDTH.number, SPACE);
    if (!(timeUs >= this.fromUs && timeUs < this.toUs)) return this.writeAfresh(timeUs);
    const us = (timeUs - this.fromUs) | 0;
    const view = out.room(MOST_TIME_BYTES);
    const at = this.opening.copyTo(view, out.length) + secondsDigits + 1;
    view.setInt32(at - secondsDigits - 1, DIGITS[(us / 1e6) | 0]! >> (8 * (3 - secondsDigits)), true);
    view.setInt32(at, DIGITS[((us / 1000) | 0) % 1000]!, true);
    view.setInt32(at + 3, DIGITS[us % 1000]!, true);
    out.length = at + 6;
  }

  private writeAfresh(timeUs: number): void {
    const text = `  ${this.times.of(timeUs).replace('Z', '').padStart(WIDTH.time)}`;
    this.out.text(text);
    const spanUs = hasDate(timeUs) ? MINUTE_US : TEN_SECONDS_US;
    const fromUs = Math.floor(timeUs / spanUs) * spanUs;
    if (fromUs < 0 || fromUs > Number.MAX_SAFE_INTEGER || hasDate(fromUs) !== hasDate(timeUs)) return;
    this.fromUs = fromUs;
    this.toUs = fromUs + spanUs;
    this.secondsDigits = spanUs === MINUTE_US ? 2 : 1;
    this.opening = new Phrase(text.slice(0, -this.secondsDigits - '.000000'.length));
  }
}
