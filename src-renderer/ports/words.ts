import type { TerminalState } from '../../src-shared/status/snapshot.ts';
import type { Tone } from '../theme/theme.ts';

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
