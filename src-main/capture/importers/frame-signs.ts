// What bytes show about themselves, before anything is known of the link.
import { parseControl, takesInfo } from '../../../src-shared/frame/control.ts';
import { FCS_SIZE, endsInGoodFcs } from '../../../src-shared/frame/fcs.ts';
import { MIN_FRAME_BYTES } from '../../../src-shared/frame/record.ts';

const CABINET_CONTROL = 0x83;
/** Address and the two control bytes of modulo 128. */
const EXTENDED_HEADER_BYTES = 3;

/** On a traffic cabinet's bus, every frame has SNRM's control byte and then a frame type. */
export function looksLikeCabinetFrame(bytes: Uint8Array): boolean {
  return bytes[1] === CABINET_CONTROL && bytes.length > MIN_FRAME_BYTES;
}

/** How many bytes follow the control field of a frame that may have none there; undefined for other frames. */
export function surplusBytes(bytes: Uint8Array): number | undefined {
  const control = parseControl(bytes, 8, 'command');
  if (!control || control.type === 'UNDEFINED' || takesInfo(control.type) || looksLikeCabinetFrame(bytes)) {
    return undefined;
  }
  const isExtended = control.format === 'S' && control.value < 0x10 && bytes.length % 2 === 1;
  return bytes.length - (isExtended ? EXTENDED_HEADER_BYTES : MIN_FRAME_BYTES);
}

/** A poll, an acknowledgment or a mode change, with or without room for an FCS. */
export function isBareFrame(bytes: Uint8Array): boolean {
  const surplus = surplusBytes(bytes);
  return surplus === 0 || surplus === FCS_SIZE;
}

export function isLegalFrame(bytes: Uint8Array): boolean {
  const control = parseControl(bytes, 8, 'command');
  return control !== undefined && (takesInfo(control.type) || isBareFrame(bytes) || looksLikeCabinetFrame(bytes));
}

/** The IBM 3705 emulator ends every frame in 47 0F, where the FCS belongs. */
export function endsInPlaceholder(bytes: Uint8Array): boolean {
  const { length } = bytes;
  return length >= MIN_FRAME_BYTES + FCS_SIZE && bytes[length - 2] === 0x47 && bytes[length - 1] === 0x0f;
}

export function endsAsFrame(bytes: Uint8Array): boolean {
  return (bytes.length >= MIN_FRAME_BYTES + FCS_SIZE && endsInGoodFcs(bytes)) || endsInPlaceholder(bytes);
}
