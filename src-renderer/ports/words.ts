import { hexByte } from '../../src-shared/base/hex.ts';
import type { TerminalState } from '../../src-shared/status/snapshot.ts';
import type { Tone } from '../theme/theme.ts';
import { wholePercent } from '../ui/percent.ts';

export const ROLE_NAMES = { primary: 'Primary', secondary: 'Secondary', monitor: 'Monitor' };

export const STATE_TONES: Record<TerminalState, Tone> = {
  Up: 'good',
  'Up,Sending': 'good',
  'Up,SendSusp': 'warning',
  Down: 'error',
  'Dn,Sending': 'error',
  Deactivated: 'warning',
  Disabled: 'neutral',
  'Not init': 'neutral',
  Unavailable: 'error',
};

export const USUAL_RATES = [1200, 2400, 4800, 9600, 19_200, 38_400, 56_000, 64_000, 115_200, 153_600, 614_400];

/** The newest second's. */
export function formatLoad(load: number[]): string {
  return wholePercent(load.at(-1) ?? 0, Math.round);
}

export const defaultTerminalName = (address: number): string => `Station ${hexByte(address)}`;
