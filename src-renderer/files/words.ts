import type { Profile } from '../../src-shared/decode/analyzed-frame.ts';

export const PROFILE_NAMES: Record<Profile, string> = { sna: 'SNA', ts2: 'NEMA TS 2', atc: 'ATC', plain: 'Plain data' };

const UNITS = ['bytes', 'KiB', 'MiB', 'GiB', 'TiB'];

export function formatBytes(bytes: number): string {
  const step = Math.min(UNITS.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  const size = bytes / 1024 ** step;
  return `${size < 10 ? Number(size.toFixed(1)) : Math.round(size)} ${UNITS[step]}`;
}

/** `2026-03-09 14:05`, in local time. */
export function formatMinute(ms: number): string {
  return new Date(ms).toLocaleString('sv-SE', { dateStyle: 'short', timeStyle: 'short' });
}

/** A path of any system. */
export function splitPath(path: string): { folder: string; name: string } {
  const name = path.split(/[/\\]/).at(-1)!;
  return { folder: path.slice(0, -name.length - 1), name };
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
