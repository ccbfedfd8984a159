// A running mux at one instant, as plain data: what zmntr and the window show.
import type { PortConfig, TerminalConfig } from '../config/model.ts';
import type { ActiveFault } from '../frame/faults.ts';
import type { Signals } from '../frame/record.ts';
import type { StatusName } from './codes.ts';

export type TerminalState =
  'Up' | 'Up,Sending' | 'Up,SendSusp' | 'Down' | 'Dn,Sending' | 'Deactivated' | 'Disabled' | 'Not init' | 'Unavailable';

export const TERMINAL_REQUESTS = ['enable', 'disable', 'activate', 'deactivate'] as const;
export type TerminalRequest = (typeof TERMINAL_REQUESTS)[number];

export interface MessageCounts {
  received: number;
  sent: number;
  errors: number;
}

export interface TerminalSnapshot extends MessageCounts {
  config: TerminalConfig;
  state: TerminalState;
  /** What it was last asked to be, which a state such as `Unavailable` hides. */
  enabled: boolean;
  active: boolean;
  /** Messages not yet completed. */
  queued: number;
  /** The ZLU of the program that gets its messages. */
  receiver?: number;
  lastStatus?: StatusName;
  /** The name of its automatic replies: `echo`, or a file's. */
  replies?: string;
}

export interface PortSnapshot {
  config: PortConfig;
  role: 'primary' | 'secondary' | 'monitor';
  /** The adapter and the rate in force, such as `Emulated · 9600 NRZ`. */
  description: string;
  emulated: boolean;
  /** Why the line cannot be used just now. */
  unavailable?: string;
  /** The injected faults in force. */
  faults: ActiveFault[];
  /** The test that has the line, while the port's stations are suspended. */
  lentTo?: string;
  signals: Signals;
  framesReceived: number;
  framesSent: number;
  framesDamaged: number;
  framesLost: number;
  /** The share of the line in use in each of the last seconds, from 0 to 1, oldest first. */
  load: number[];
}

export interface MuxSnapshot {
  systemName: string;
  ports: PortSnapshot[];
  terminals: TerminalSnapshot[];
}

export interface LogEntry {
  timeMs: number;
  source: string;
  /** Five digits that identify the kind of message. */
  number: number;
  text: string;
}

/** zmntr's E.Rate column: errors for each hundred messages, or asterisks with errors but no messages. */
export function formatErrorRate({ received, sent, errors }: MessageCounts): string {
  const messages = received + sent;
  if (messages === 0) return errors === 0 ? '0.00%' : '******';
  return `${((100 * errors) / messages).toFixed(2)}%`;
}
