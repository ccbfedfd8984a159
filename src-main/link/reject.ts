import { takesInfo, type Control, type FrameType } from '../../src-shared/frame/control.ts';
import type { FrmrReason } from '../../src-shared/frame/frmr.ts';
import type { Station } from './station.ts';

/** The types that both ends take. SREJ is no part of SDLC. */
export const TRANSFER_TYPES: readonly FrameType[] = ['I', 'RR', 'RNR', 'REJ', 'UI'];

/** Why a station that implements these types must reject a frame; undefined if the frame is legal. */
export function rejectReasons(
  station: Station,
  implemented: ReadonlySet<FrameType>,
  control: Control,
  info: Uint8Array,
): FrmrReason[] | undefined {
  if (!implemented.has(control.type)) return ['w'];
  if (info.length > 0 && !takesInfo(control.type)) return ['w', 'x'];
  if (info.length > station.settings.maxInfoBytes) return ['y'];
  if (control.nr !== undefined && station.transfer?.window.isValid(control.nr) === false) return ['z'];
  return undefined;
}
