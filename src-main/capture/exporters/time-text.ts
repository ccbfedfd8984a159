/** Times outside these years, 1973 to 9999, count from the start of the capture and not from 1970. */
const DATED_SECONDS = { from: 1e8, to: 253_402_300_800 };
const FROM_US = DATED_SECONDS.from * 1e6;
const TO_US = DATED_SECONDS.to * 1e6;

export function hasDate(timeUs: number): boolean {
  return timeUs >= FROM_US && timeUs < TO_US;
}

/** `2026-01-14T09:30:00.000125Z`, or `12.000125`. It keeps the text of the last second, since most frames repeat it. */
export class TimeText {
  private second = NaN;
  private secondText = '';
  private minute = NaN;
  private minuteText = '';

  of(timeUs: number): string {
    if (timeUs < 0) return (timeUs / 1e6).toFixed(6);
    const isDated = hasDate(timeUs);
    const second = Math.floor(timeUs / 1e6);
    if (second !== this.second) {
      this.second = second;
      this.secondText = isDated ? `${this.minuteOf(second)}${String(second % 60).padStart(2, '0')}.` : `${second}.`;
    }
    const us = Math.floor(timeUs - second * 1e6);
    return `${this.secondText}${String(us).padStart(6, '0')}${isDated ? 'Z' : ''}`;
  }

  private minuteOf(second: number): string {
    const minute = Math.floor(second / 60);
    if (minute !== this.minute) this.minuteText = new Date(minute * 60_000).toISOString().slice(0, -'00.000Z'.length);
    this.minute = minute;
    return this.minuteText;
  }
}
