// The mode of a link as an onlooker can know it. Every change of mode is in this file.
//
//   any ─SNRM─▶ connecting ─UA─▶ up ─DISC─▶ disconnecting ─UA, DM─▶ down
//                                 ├─FRMR─▶ rejecting
//                                 └─DM───▶ down
//
// A capture starts in `unknown`, which allows everything, and goes back there whenever the ends act as if they had
// exchanged a frame that it did not see.
import type { Control, FrameType } from '../../../src-shared/frame/control.ts';

export type Mode = 'unknown' | 'connecting' | 'up' | 'rejecting' | 'disconnecting' | 'down' | 'initializing';

const MODE_ASKED_FOR: Partial<Record<FrameType, Mode>> = {
  SNRM: 'connecting',
  SNRME: 'connecting',
  DISC: 'disconnecting',
  SIM: 'initializing',
};

const AFTER_UA: Record<Mode, Mode> = {
  connecting: 'up',
  disconnecting: 'down',
  initializing: 'unknown',
  // This UA is a spare one, or answers a command that the capture missed.
  up: 'up',
  down: 'unknown',
  rejecting: 'unknown',
  unknown: 'unknown',
};

export function setsMode(type: FrameType): boolean {
  return MODE_ASKED_FOR[type] !== undefined;
}

const awaitsUa = (mode: Mode): boolean => mode === 'connecting' || mode === 'disconnecting' || mode === 'initializing';

export function modeAfterCommand(mode: Mode, { format, type }: Control): Mode {
  if (format === 'U') return MODE_ASKED_FOR[type] ?? mode;
  return awaitsUa(mode) ? 'unknown' : mode;
}

/** `answers` is undefined where the response may belong to an earlier poll. */
export function modeAfterResponse(mode: Mode, { format, type }: Control, answers: FrameType | undefined): Mode {
  if (format !== 'U') {
    // A station that sends data, or goes on after FRMR, is connected whatever it should be.
    return mode === 'unknown' || mode === 'rejecting' || (mode === 'down' && format === 'I') ? 'up' : mode;
  }
  if (type === 'UA') return AFTER_UA[mode];
  if (type === 'DM') return mode === 'connecting' && answers === undefined ? mode : 'down';
  return type === 'FRMR' && (mode === 'up' || mode === 'unknown') ? 'rejecting' : mode;
}

/** What is wrong with a response in this mode: when it came, and what was due. */
export function objectionTo(
  { format, type, pf }: Control,
  answers: FrameType,
  mode: Mode,
): [string, string] | undefined {
  if (type === 'UA') {
    return awaitsUa(mode) || setsMode(answers) || answers === 'UP'
      ? undefined
      : [`in answer to ${answers}`, dueAfter(answers, mode)];
  }
  if (format === 'U') return undefined;
  if (mode === 'down') return ['while disconnected (after DISC or DM)', 'DM'];
  if (mode === 'rejecting') return ['after FRMR and before a reset', 'FRMR'];
  return pf && awaitsUa(mode) && setsMode(answers) ? [`in answer to ${answers}`, 'UA or DM'] : undefined;
}

function dueAfter(command: FrameType, mode: Mode): string {
  if (command === 'XID' || command === 'TEST' || command === 'CFGR') return command;
  return mode === 'down' ? 'DM' : 'RR, RNR or an I-frame';
}
